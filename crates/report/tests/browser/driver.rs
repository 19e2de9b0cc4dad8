//! Starting a browser and sending it `WebDriver` commands: Chromium over HTTP, and Firefox over its
//! own Marionette protocol, since Debian has no driver for it.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Read, Write},
    net::{Ipv4Addr, TcpStream},
    os::unix::fs::MetadataExt,
    path::Path,
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A browser that is silent for this long is stuck.
const PATIENCE: Duration = Duration::from_mins(2);
const POLL: Duration = Duration::from_millis(20);

/// A command's path over HTTP, and its name in Marionette.
#[derive(Clone, Copy)]
pub(crate) struct Verb(&'static str, &'static str);

pub(crate) const ACT: Verb = Verb("/actions", "WebDriver:PerformActions");
pub(crate) const ENTER_FRAME: Verb = Verb("/frame", "WebDriver:SwitchToFrame");
pub(crate) const NAVIGATE: Verb = Verb("/url", "WebDriver:Navigate");
pub(crate) const PRINT: Verb = Verb("/print", "WebDriver:Print");
pub(crate) const RESIZE: Verb = Verb("/window/rect", "WebDriver:SetWindowRect");
pub(crate) const RUN: Verb = Verb("/execute/sync", "WebDriver:ExecuteScript");
const START: Verb = Verb("", "WebDriver:NewSession");

enum Protocol {
    Http { session: String },
    Marionette,
}

pub(crate) struct Driver {
    protocol: Protocol,
    stream: BufReader<TcpStream>,
    _process: Process,
    folder: TempDir,
}

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Driver {
    pub(crate) fn chromium() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let profile = format!("--user-data-dir={}", folder.path().join("profile").display());
        // Over a pipe, Chromium ends when its driver does.
        let mut flags = vec!["--headless", "--remote-debugging-pipe", "--disable-gpu", &profile];
        flags.extend(["--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]);
        flags.extend(["--disable-smooth-scrolling", "--disable-dev-shm-usage"]);
        // Chromium will not start its sandbox as root, who then owns the folder just made.
        if fs::metadata(folder.path()).unwrap().uid() == 0 {
            flags.push("--no-sandbox");
        }
        let options = json!({ "alwaysMatch": { "goog:chromeOptions": { "args": flags } } });
        let port = |folder: &Path| {
            let log = fs::read_to_string(folder.join("log")).ok()?;
            log.split_once("successfully on port ")?.1.split_once('.')?.0.parse().ok()
        };
        let protocol = Protocol::Http { session: "/session".to_owned() };
        let mut driver =
            Self::start(Command::new("chromedriver").arg("--port=0"), folder, port, protocol);
        let started = driver.send(START, &json!({ "capabilities": options }));
        let session = format!("/session/{}", started["sessionId"].as_str().unwrap());
        driver.protocol = Protocol::Http { session };
        driver
    }

    pub(crate) fn firefox() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let settings = r#"
            user_pref("marionette.port", 0);
            user_pref("network.dns.disabled", true);
            user_pref("general.smoothScroll", false);
        "#;
        fs::write(folder.path().join("user.js"), settings).unwrap();
        let mut firefox = Command::new("firefox-esr");
        firefox.args(["--headless", "--marionette", "--no-remote", "--profile"]).arg(folder.path());
        let port = |folder: &Path| {
            fs::read_to_string(folder.join("MarionetteActivePort")).ok()?.trim().parse().ok()
        };
        let mut driver = Self::start(&mut firefox, folder, port, Protocol::Marionette);
        assert_eq!(driver.read_packet()["marionetteProtocol"], 3);
        driver.send(START, &json!({}));
        driver
    }

    /// `port` finds in the folder where the program listens, once it does.
    fn start(
        program: &mut Command,
        folder: TempDir,
        port: impl Fn(&Path) -> Option<u16>,
        protocol: Protocol,
    ) -> Self {
        let log = File::create(folder.path().join("log")).unwrap();
        program.env("HOME", folder.path()).env("TMPDIR", folder.path());
        let child = program.stdout(log).stderr(Stdio::null()).spawn();
        let mut process = Process(child.unwrap_or_else(|error| panic!("{program:?}: {error}")));
        let port = (0..PATIENCE.as_millis() / POLL.as_millis()).find_map(|_| {
            assert_eq!(process.0.try_wait().unwrap(), None, "{program:?} ended");
            thread::sleep(POLL);
            port(folder.path())
        });
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port.unwrap())).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self { protocol, stream: BufReader::new(stream), _process: process, folder }
    }

    /// Where pages can be kept for as long as the browser runs.
    pub(crate) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn send(&mut self, Verb(path, name): Verb, arguments: &Value) -> Value {
        if let Protocol::Http { session } = &self.protocol {
            let body = arguments.to_string();
            let head = format!("POST {session}{path} HTTP/1.1\r\nHost: localhost");
            self.write(&format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()));
            let value = self.read_response()["value"].take();
            assert!(value.get("error").is_none(), "{name}: {}", value["message"]);
            value
        } else {
            let packet = json!([0, 0, name, arguments]).to_string();
            self.write(&format!("{}:{packet}", packet.len()));
            let mut reply = self.read_packet();
            assert!(reply[2].is_null(), "{name}: {}", reply[2]["message"]);
            reply[3]["value"].take()
        }
    }

    fn write(&mut self, message: &str) {
        self.stream.get_mut().write_all(message.as_bytes()).unwrap();
    }

    fn read_response(&mut self) -> Value {
        let lines = self.stream.by_ref().lines().map(|line| line.unwrap().to_lowercase());
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head.iter().find_map(|line| line.strip_prefix("content-length:"));
        self.read_json(length.unwrap())
    }

    fn read_packet(&mut self) -> Value {
        let mut length = Vec::new();
        self.stream.read_until(b':', &mut length).unwrap();
        self.read_json(String::from_utf8(length).unwrap().trim_end_matches(':'))
    }

    fn read_json(&mut self, length: &str) -> Value {
        serde_json::from_reader(self.stream.by_ref().take(length.trim().parse().unwrap())).unwrap()
    }
}

impl Drop for Driver {
    /// Chromium writes to its profile as it ends, so it has to end before the folder is removed.
    fn drop(&mut self) {
        if let Protocol::Http { session } = &self.protocol {
            let request = format!("DELETE {session} HTTP/1.1\r\nHost: localhost\r\n\r\n");
            let sent = self.stream.get_mut().write_all(request.as_bytes());
            let _ = sent.and_then(|()| self.stream.read_line(&mut String::new()));
        }
    }
}
