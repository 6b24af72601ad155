// Spectral fatigue of two details, with nothing from hullfatigue but proto/.
// Usage: spectral HOST:PORT [SN_CURVE]
#include <grpcpp/grpcpp.h>

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <iostream>
#include <string>
#include <utility>

#include "hullfatigue/v1/spectral.grpc.pb.h"

namespace hf = hullfatigue::v1;

// Made-up RAOs, [detail, heading, frequency]: a hump at 0.6 rad/s that is lowest in beam seas.
void fill_rao(hf::Rao& rao) {
    for (int index = 0; index < 13; ++index) rao.mutable_headings_deg()->add_values(15.0 * index);
    for (int index = 0; index < 37; ++index) rao.mutable_frequencies_rad_s()->add_values(0.2 + 0.05 * index);

    hf::Array& amplitudes = *rao.mutable_amplitudes_mpa_per_m();
    for (const auto& [name, peak] : {std::pair{"deck-longitudinal", 12.0}, std::pair{"hatch-corner", 40.0}}) {
        rao.add_detail_names(name);
        for (double heading : rao.headings_deg().values()) {
            for (double w : rao.frequencies_rad_s().values()) {
                const double hump = std::exp(-std::pow((w - 0.6) / 0.25, 2));
                amplitudes.add_values(peak * (0.4 + std::abs(heading - 90) / 150) * hump);
            }
        }
    }
    amplitudes.add_shape(rao.detail_names_size());
    amplitudes.add_shape(rao.headings_deg().values_size());
    amplitudes.add_shape(rao.frequencies_rad_s().values_size());
}

int main(int argc, char** argv) {
    if (argc < 2) {
        std::cerr << "Usage: spectral HOST:PORT [SN_CURVE]\n";
        return 2;
    }

    hf::SpectralRequest request;
    request.set_design_life_years(25);
    request.mutable_scatter()->set_id("iacs-rec34-rev1");
    request.mutable_sn_curve()->set_id(argc > 2 ? argv[2] : "dnv-cn30.7:I");
    hf::SpectralCondition& condition = *request.add_conditions();
    condition.set_fraction(0.85);
    condition.set_speed_knots(15);
    fill_rao(*condition.add_rao());

    grpc::ClientContext context;
    context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(60));
    if (const char* token = std::getenv("HULLFATIGUE_TOKEN")) {
        context.AddMetadata("authorization", std::string("Bearer ") + token);
    }

    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);  // a proxy from the environment would see a plaintext token
    const auto channel = grpc::CreateCustomChannel(argv[1], grpc::InsecureChannelCredentials(), arguments);
    const auto stub = hf::SpectralService::NewStub(channel);
    hf::SpectralResponse response;
    if (const grpc::Status status = stub->Spectral(&context, request, &response); !status.ok()) {
        std::cerr << "status " << status.error_code() << ": " << status.error_message() << '\n';
        return 1;
    }

    for (const hf::Notice& notice : response.notices()) std::cerr << notice.code() << ": " << notice.message() << '\n';
    std::cout << "name,damage,life_years,passes\n" << std::setprecision(17) << std::boolalpha;
    for (int index = 0; index < response.detail_names_size(); ++index) {
        std::cout << response.detail_names(index) << ',' << response.damage().values(index) << ','
                  << response.life_years().values(index) << ',' << (response.passes().values(index) == 1) << '\n';
    }
}
