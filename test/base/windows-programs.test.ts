import { describe, expect, test } from "vitest";
import { findOnWindows } from "../../src/base/processes/find-program";
import { pythonIn, pythonScript } from "../../src/base/processes/python";
import { runProgram } from "../../src/base/processes/run-program";
import { lacksProgram, withPlainLineEnds, withUtf8Python } from "../../src/base/processes/windows-shell";

const STORE = "C:\\Users\\me\\AppData\\Local\\Microsoft\\WindowsApps";

/** A Windows machine that has these files, at work in `C:\work`. */
const machine = (...files) => ({
  cwd: "C:\\work",
  env: { Path: `.;${STORE};"C:\\my tools";;C:\\Windows`, PathExt: ".EXE;.BAT" },
  isFile: (file) => files.includes(file),
});

describe("a program on Windows", () => {
  test.each([
    ["git", ["C:\\Windows\\git.exe", "C:\\my tools\\git.bat"], "C:\\my tools\\git.bat"],
    ["git", ["C:\\my tools\\git", "C:\\my tools\\git.bat"], "C:\\my tools\\git.bat"],
    ["git", ["C:\\work\\git.exe"], undefined],
    ["python3.12", ["C:\\Windows\\python3.12.exe"], "C:\\Windows\\python3.12.exe"],
    [".venv/Scripts/python", ["C:\\work\\.venv\\Scripts\\python.exe"], "C:\\work\\.venv\\Scripts\\python.exe"],
    ["D:\\py\\python.exe", ["D:\\py\\python.exe"], "D:\\py\\python.exe"],
  ])("%s among %j is %s", (name, files, found) => {
    expect(findOnWindows(name, machine(...files))).toBe(found);
  });

  const english = (name) =>
    `'${name}' is not recognized as an internal or external command,\r\noperable program or batch file.\r\n`;
  const german = 'Der Befehl "ask" ist entweder falsch geschrieben oder\r\nkonnte nicht gefunden werden.\r\n';

  test.each([
    ["ask --fast", english("ask"), true],
    ["ask", german, true],
    ["cd app && ask", english("ask"), true],
    ["./ask.sh", english("."), true],
    ['"C:\\no such\\ask.exe" a', english('"C:\\no such\\ask.exe"'), true],
    ["python app.py", "KeyError: 'python'\r\n", false],
    ["python app.py", english("ffmpeg"), false],
    ["mine", "KeyError: 'mine'\r\n", false],
    ["cd app && python app.py", "ValueError: no\r\n", false],
    ["exit 1", "", false],
  ])("exit code 1 of %j with %j means that it is missing: %s", (line, stderr, missing) => {
    expect(lacksProgram(line, stderr, machine("C:\\Windows\\python.exe", "C:\\work\\mine.bat"))).toBe(missing);
  });

  test("has its line ends read as it wrote them", () => {
    expect(withPlainLineEnds("a\r\nb\r\r\nc\rd\n")).toBe("a\nb\r\nc\rd\n");
  });
});

describe("Python", () => {
  test.each([
    [["C:\\my tools\\python.bat", "C:\\Windows\\py.exe"], "C:\\my tools\\python.bat"],
    [[`${STORE}\\python.exe`, "C:\\Windows\\py.exe"], "C:\\Windows\\py.exe"],
    [[`${STORE}\\python.exe`], `${STORE}\\python.exe`],
    [[], "python"],
  ])("on a Windows with %j is %s", (files, python) => {
    expect(pythonIn(machine(...files), "win32")).toBe(python);
  });

  test("is python3 elsewhere, unless the user names one", () => {
    expect(pythonIn(machine(), "darwin")).toBe("python3");
    expect(pythonIn({ cwd: ".", env: { BURNISH_PYTHON: "mine" } }, "win32")).toBe("mine");
  });

  const run = (launch, input = "") => runProgram({ ...launch, input, signal: new AbortController().signal });

  test("runs a script of several lines with arguments that a batch file can pass on", async () => {
    const script = "import os, sys\nprint(sys.argv[1], 'BURNISH_PYTHON_SCRIPT' in os.environ, end='')";
    const launch = pythonScript(script, ["given"], { cwd: ".", env: process.env });
    expect(launch.command.slice(1).join(" ")).not.toMatch(/[\n"%^&|<>!]/);
    expect(await run(launch)).toEqual({ status: 0, stdout: "given False", stderr: "" });
  });

  test("speaks UTF-8 on its pipes whatever the code page, and files keep the user's choice", async () => {
    const env = withUtf8Python({ ...process.env, PYTHONIOENCODING: "cp1252", PYTHONUTF8: "0" });
    const script = "import sys\nprint(sys.stdin.read().upper(), sys.flags.utf8_mode, end='')";
    expect((await run(pythonScript(script, [], { cwd: ".", env }), "é🙂")).stdout).toBe("É🙂 0");
    expect(withUtf8Python({}).PYTHONUTF8).toBe("1");
  });
});
