//! Every analysis against brute force. One binary, so that the suite links once.
#![allow(clippy::unwrap_used)]

mod support;
