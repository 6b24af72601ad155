version: v2
lint:
  use: [STANDARD, COMMENTS]
  except: [COMMENT_ENUM_VALUE]
breaking:
  use: [FILE]
