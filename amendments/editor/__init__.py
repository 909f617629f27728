"""Writing in the document itself: what the browser's editor is sent, and what it saves."""
