"""Files that staff already have. Every import ends in a preview and a draft; none writes what is in force."""
