cmake_minimum_required(VERSION 3.20)
project(hullfatigue_example LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
find_package(PkgConfig REQUIRED)
pkg_check_modules(grpc REQUIRED IMPORTED_TARGET grpc++ protobuf)
find_program(PROTOC protoc REQUIRED)
find_program(GRPC_CPP_PLUGIN grpc_cpp_plugin REQUIRED)

get_filename_component(proto_root ../../proto ABSOLUTE)
set(out ${CMAKE_CURRENT_BINARY_DIR})
set(service hullfatigue/v1/spectral)

# Build only the service's file and what it imports, which protoc can list.
execute_process(
  COMMAND ${PROTOC} -I ${proto_root} --dependency_out=${out}/imports.txt -o ${out}/service.binpb ${service}.proto
  COMMAND_ERROR_IS_FATAL ANY)
file(READ ${out}/imports.txt imports)
string(REGEX MATCHALL "hullfatigue/v1/[a-z0-9_]+\\.proto" protos "${imports}")
list(TRANSFORM protos PREPEND ${proto_root}/ OUTPUT_VARIABLE proto_paths)
list(TRANSFORM protos REPLACE "\\.proto$" ".pb.cc" OUTPUT_VARIABLE messages)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${proto_paths})

add_custom_command(
  OUTPUT ${messages} ${service}.grpc.pb.cc
  COMMAND ${PROTOC} -I ${proto_root} --cpp_out=${out} ${protos}
  COMMAND ${PROTOC} -I ${proto_root} --grpc_out=${out} --plugin=protoc-gen-grpc=${GRPC_CPP_PLUGIN} ${service}.proto
  DEPENDS ${proto_paths})

add_executable(spectral spectral.cpp ${messages} ${service}.grpc.pb.cc)
target_include_directories(spectral PRIVATE ${out})
target_link_libraries(spectral PRIVATE PkgConfig::grpc)
