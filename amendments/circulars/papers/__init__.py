"""One model of a printed document, and its three renderers: HTML, PDF and Word."""
