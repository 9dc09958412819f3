//! The `codefam` command.

fn main() -> std::process::ExitCode {
    codefam::run_command()
}
