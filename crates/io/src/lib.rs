//! Readers and writers of network files for netrel.
