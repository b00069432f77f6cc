//! The `garchx` command.

fn main() -> std::process::ExitCode {
    garchx::cli::main(std::env::args_os().collect()).into()
}
