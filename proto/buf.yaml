version: v2
lint:
  use: [STANDARD, COMMENTS]
  except: [COMMENT_ENUM_VALUE]
breaking:
  use: [FILE]
  # Release 0.1.0 left these options out. They are now set to the names that protoc gave by default, and a test holds
  # them there.
  except: [FILE_SAME_CSHARP_NAMESPACE, FILE_SAME_GO_PACKAGE, FILE_SAME_JAVA_PACKAGE]
