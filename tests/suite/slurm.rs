//! `--slurm` on a cluster of one node, which the test starts on the loopback address and stops again.

#![cfg(target_os = "linux")]

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};

use crate::support::{Run, command, stdout, wait_for};

struct Cluster {
    daemons: Vec<Child>,
    folder: tempfile::TempDir,
}

impl Cluster {
    fn command(&self, line: &str) -> Command {
        let (program, arguments) = line.split_once(' ').unwrap();
        let mut command = Command::new(program);
        // Debian keeps the daemons off a plain user's path.
        command
            .args(arguments.split(' '))
            .env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
        command
            .env("SLURM_CONF", self.folder.path().join("slurm.conf"))
            .current_dir(&self.folder)
            .stdin(Stdio::null());
        command
    }

    fn ask(&self, line: &str) -> String {
        Run::from(self.command(line).output().unwrap()).stdout.trim().to_string()
    }

    fn launch(&mut self, line: &str) {
        let daemon = self.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        self.daemons.push(daemon.unwrap_or_else(|cause| panic!("cannot start {line}: {cause}")));
    }

    fn start() -> Cluster {
        let mut cluster = Cluster { daemons: Vec::new(), folder: tempfile::tempdir().unwrap() };
        let (path, user) = (cluster.folder.path().to_path_buf(), cluster.ask("id -un"));
        let here = path.display();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        let [controller, node] = [(); 2]
            .map(|()| TcpListener::bind("127.0.0.1:0").unwrap())
            .map(|it| it.local_addr().unwrap().port());
        let settings = format!(
            "ClusterName=test\nSlurmctldHost=localhost(127.0.0.1)\nSlurmctldPort={controller}\n\
             SlurmdPort={node}\n\
            SlurmUser={user}\nSlurmdUser={user}\nAuthInfo=socket={here}/munge.socket\n\
            StateSaveLocation={here}\nSlurmdSpoolDir={here}/spool\n\
            SlurmctldPidFile={here}/controller.pid\nSlurmdPidFile={here}/node.pid\n\
            SlurmctldLogFile={here}/controller.log\nSlurmdLogFile={here}/node.log\n\
            ProctrackType=proctrack/linuxproc\nTaskPlugin=task/none\nMpiDefault=none\nMailProg=/bin/true\n\
            SelectType=select/cons_tres\nSelectTypeParameters=CR_CPU\n\
            SchedulerParameters=batch_sched_delay=0,sched_interval=1\nSlurmdParameters=config_overrides\n\
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny\n\
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000\nPartitionName=short \
            Nodes=localhost\n"
        );
        fs::write(path.join("slurm.conf"), settings).unwrap();
        cluster.ask(&format!("mungekey --create --keyfile={here}/munge.key"));
        cluster.launch(&format!(
            "munged --foreground --force --socket={here}/munge.socket \
            --key-file={here}/munge.key --pid-file={here}/munge.pid --seed-file={here}/munge.seed"
        ));
        wait_for("munged", || path.join("munge.socket").exists());
        cluster.launch("slurmctld -D -i");
        cluster.launch("slurmd -D -N localhost");
        wait_for("the node", || cluster.ask("sinfo -h -o %T") == "idle");
        cluster
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        for daemon in self.daemons.iter_mut().rev() {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", daemon.id())]).status();
            let _ = daemon.wait();
        }
    }
}

#[test]
#[ignore = "needs Slurm and munge"]
fn a_job_array_with_a_cancelled_shard_gives_the_bytes_of_a_plain_run() {
    let (cluster, job) = (Cluster::start(), "analyse all-4x4-gf8 --field 13 --at-least 5 --format json");
    let path = cluster.folder.path();
    // The partition is no default, so nothing runs unless the user's options are passed on.
    let mut submit = command(&format!(
        "{job} --state state --slurm 3 --output report.json -- --partition=short --mem=500M --hold \
         --quiet --array=%1"
    ));
    let submitted =
        Run::from(submit.env("SLURM_CONF", path.join("slurm.conf")).current_dir(path).output().unwrap());
    let ids: Vec<&str> = submitted.stdout.lines().map(|line| line.rsplit(' ').next().unwrap()).collect();
    let [array, last] = ids[..] else { panic!("{}{}", submitted.stdout, submitted.stderr) };
    assert!(cluster.ask(&format!("scontrol show job {array}")).contains("ArrayTaskThrottle=1"));
    cluster.ask(&format!("scancel {array}_2"));
    cluster.ask(&format!("scontrol release {array},{last}"));
    wait_for("the last job", || cluster.ask("squeue -h").is_empty());
    assert_eq!(fs::read_to_string(path.join("report.json")).unwrap(), stdout(job, ""));
    let log = fs::read_to_string(path.join(format!("state/last-{last}.log"))).unwrap();
    assert!(
        log.contains("were missing")
            && !log.contains(" 0 pieces were in")
            && !log.contains("; 0 were missing"),
        "{log}"
    );
}
