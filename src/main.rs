//! The `lambdaplus` command.

/// Functional programs allocate all the time, and this does it faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    lambdaplus::run_command_line()
}
