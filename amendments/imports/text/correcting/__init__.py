"""What the corrections of an outline are made of."""
