"""What editors do to a draft. Every edit ends in `note_edit`, and so voids a review."""
