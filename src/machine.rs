//! The memory and the cores that this process may use: the machine's, a container's, or a batch job's.

use std::path::Path;

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}

fn from_environment(name: &str) -> Option<u64> {
    std::env::var(name).ok()?.parse().ok().filter(|&it| it > 0)
}

/// The bytes that this process holds.
pub fn memory_in_use() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// What `ulimit -v` or `ulimit -d` allows, in bytes.
pub fn address_space() -> Option<u64> {
    let limits = read("/proc/self/limits");
    let soft = |line: &str| {
        line.strip_prefix("Max address space")
            .or(line.strip_prefix("Max data size"))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    };
    limits.lines().filter_map(soft).min()
}

/// glibc reserves 64 MB of address space for each thread that allocates, and a tight cap has no room for
/// that. It reads its setting only when a program starts, so this starts the program again.
/// If it cannot, it returns.
pub fn restart_with_one_arena(command_line: &[std::ffi::OsString]) {
    const SETTING: &str = "MALLOC_ARENA_MAX";
    if let [program, arguments @ ..] = command_line
        && std::env::var_os(SETTING).is_none()
        && address_space().is_some_and(|bytes| bytes < 2 << 30)
    {
        let mut command = std::process::Command::new(program);
        command.args(arguments).env(SETTING, "1");
        #[cfg(unix)]
        let _ = std::os::unix::process::CommandExt::exec(&mut command);
    }
}

/// The least limit of the process's control groups and of those above them.
/// `groups` is as in /proc/self/cgroup.
fn of_control_groups(groups: &str, root: &Path) -> Option<u64> {
    let limits = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => (root.to_path_buf(), "memory.max"),
            _ if controllers.split(',').any(|it| it == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        Path::new(path.trim_start_matches('/'))
            .ancestors()
            .filter_map(|group| read(folder.join(group).join(file)).trim().parse::<u64>().ok())
            .min()
    };
    groups.lines().filter_map(limits).min()
}

/// The cores of a Slurm allocation, which the kernel need not be told of.
pub fn allotted_cores() -> Option<usize> {
    let cores = from_environment("SLURM_CPUS_PER_TASK").or_else(|| from_environment("SLURM_CPUS_ON_NODE"))?;
    Some((cores as usize).min(std::thread::available_parallelism().map_or(1, usize::from)))
}

/// Three quarters of the tightest limit. Of address space, half is taken to be in use as reserves.
pub fn default_memory_limit() -> Option<u64> {
    let machine = sysinfo::System::new().ok().map(|mut system| {
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        system.total_memory()
    });
    let per_core = from_environment("SLURM_MEM_PER_CPU")
        .map(|it| it.saturating_mul(from_environment("SLURM_CPUS_ON_NODE").unwrap_or(1)));
    let allotted = from_environment("SLURM_MEM_PER_NODE")
        .or(per_core)
        .map(|mebibytes| mebibytes.saturating_mul(1 << 20));
    let groups = of_control_groups(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"));
    [machine, allotted, groups, address_space().map(|it| it / 2)]
        .into_iter()
        .flatten()
        .filter(|&it| it > 0)
        .min()
        .map(|it| it / 4 * 3)
}

#[cfg(test)]
mod tests {
    use crate::machine::of_control_groups;

    #[test]
    fn the_tightest_group_on_the_way_to_the_root_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("memory.max", "max"),
            ("slurm/memory.max", "900"),
            ("slurm/job/memory.max", "500"),
            ("slurm/job/step/memory.max", "max"),
            ("memory/box/memory.limit_in_bytes", "700"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{limit}\n")).unwrap();
        }
        assert_eq!(of_control_groups("0::/slurm/job/step\n", root.path()), Some(500));
        assert_eq!(of_control_groups("5:cpu:/slurm\n4:memory:/box/inner\n", root.path()), Some(700));
        assert_eq!(of_control_groups("0::/\n", root.path()), None);
    }
}
