//! The product as a user meets it: the library's public items, and the command.

mod analysis;
mod brute;
mod catalogue;
mod command;
mod docs;
mod every_field;
mod impossible;
mod language;
mod layout;
mod limits;
mod long_runs;
mod loops;
mod one_tree;
mod paper;
mod pasted;
mod peers;
mod printed;
mod reading;
mod requirements;
mod saved_state;
mod scale;
mod schema;
mod seams;
mod single_codes;
mod slurm;
mod support;
