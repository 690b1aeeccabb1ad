//! The four contest formats.
