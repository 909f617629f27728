"""What comes back from counsel besides the words: comments, moves and new numbers."""
