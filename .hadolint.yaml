ignored:
  # Debian drops a package's old versions from its archive, so a pinned one would soon break the build.
  - DL3008
