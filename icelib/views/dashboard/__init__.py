"""One dashboard for any study, built from its declared inputs and its `panel` function.

The page (`page.js`, `controls.js`) holds the inputs and knows at once when results go stale. The
kernel (`session`) trusts nothing that the page sends, and computes in a thread.
"""
