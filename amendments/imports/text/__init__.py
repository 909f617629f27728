"""Rule text from Word, Markdown and plain text: lines, then an outline, then changes."""
