"""From keywords to messages. A large request is split here, and its responses are joined."""
