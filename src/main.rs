fn main() -> std::process::ExitCode {
    calcf2il::command_line()
}
