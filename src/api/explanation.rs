//! Why something follows, and why not.
