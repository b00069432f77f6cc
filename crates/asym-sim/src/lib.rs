//! Limit laws of GARCH-X estimators and tests under weak and strong identification.
