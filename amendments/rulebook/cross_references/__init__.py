"""What references mean, whether they still do, and the edits that keep them so."""
