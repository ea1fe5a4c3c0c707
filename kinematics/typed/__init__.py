"""Loop equations as a student types them: text, then tokens, a tree, and terms."""
