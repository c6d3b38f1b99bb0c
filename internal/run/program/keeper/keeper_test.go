package keeper

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

// The main goroutine stays on the first thread, so that the part "thread" works on another.
func init() { runtime.LockOSThread() }

// The test binary also plays the parts that a script cannot.
func TestMain(m *testing.M) {
	switch os.Args[min(1, len(os.Args)-1)] {
	case "daemon":
		_, _ = syscall.Setsid()
		_ = syscall.Exec("/bin/sh", []string{"sh", "-c", os.Args[2]}, os.Environ())
	case "hog":
		hog := bytes.Repeat([]byte{1}, 128<<20)
		time.Sleep(10 * time.Minute)
		runtime.KeepAlive(hog)
	case "thread":
		go func() {
			_ = os.WriteFile("working", nil, 0o600)
			for {
				runtime.Gosched()
			}
		}()
		time.Sleep(10 * time.Minute)
	case "parent":
		_, _ = Run(context.Background(), script(os.Args[2], stubborn))
	default:
		m.Run()
	}
}

func script(dir, text string) Job {
	self, _ := os.Executable()
	return Job{
		Path: "/bin/sh", Args: []string{"sh", "-c", text}, Env: append(os.Environ(), "SELF="+self),
		Dir: dir, Scratch: filepath.Join(dir, "scratch"), Wall: 2 * time.Minute, Keep: 1 << 10,
	}
}

func mustRun(t *testing.T, job Job) Outcome {
	t.Helper()
	outcome, err := Run(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

const spin = "while :; do :; done"

// family starts a child, an orphan and, on Linux, a daemon, all deaf to SIGTERM. It lists them and
// itself in the file "pids".
var family = func() string {
	daemon := `sh -c`
	if runtime.GOOS == "linux" {
		daemon = `"$SELF" daemon`
	}
	return `trap '' TERM; touch scratch/litter; mkfifo ready
		sleep 600 & echo $$ $! >list
		(sleep 600 & echo $! >>list)
		(` + daemon + ` 'trap "" TERM; echo $$ >ready; exec sleep 600' &)
		cat ready >>list; mv list pids
	`
}()

var stubborn = family + "sleep 600"

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func awaitFamily(t *testing.T, dir string) []string {
	t.Helper()
	var pids []string
	eventually(t, "the run to start", func() bool {
		text, _ := os.ReadFile(filepath.Join(dir, "pids"))
		pids = strings.Fields(string(text))
		return len(pids) == 4
	})
	return pids
}

// leftovers lists the processes of a family that are alive, and its scratch folder if that is there.
func leftovers(t *testing.T, dir string) []string {
	t.Helper()
	left := slices.DeleteFunc(awaitFamily(t, dir), func(word string) bool {
		pid, _ := strconv.Atoi(word)
		stat, _ := os.ReadFile("/proc/" + word + "/stat")
		return syscall.Kill(pid, 0) != nil || bytes.Contains(stat, []byte(") Z "))
	})
	if _, err := os.Stat(filepath.Join(dir, "scratch")); err == nil {
		left = append(left, "scratch")
	}
	return left
}

func TestNothingOutlivesARun(t *testing.T) {
	for ending, want := range map[string]Reason{"exit 0": Finished, spin: CPULimit} {
		dir := t.TempDir()
		job := script(dir, family+ending)
		job.Grace = 20 * time.Millisecond
		if want == CPULimit {
			job.CPU = 500 * time.Millisecond
		}
		if got := mustRun(t, job); got.Reason != want {
			t.Errorf("%s: got %+v", ending, got)
		}
		if left := leftovers(t, dir); len(left) > 0 {
			t.Errorf("%s: left %v", ending, left)
		}
	}
}

func TestNothingOutlivesACancelledRun(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() {
		job := script(dir, stubborn)
		job.Wall, job.Grace = 0, time.Hour
		_, err := Run(ctx, job)
		done <- err
	}()
	awaitFamily(t, dir)
	cancel()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if left := leftovers(t, dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestNothingOutlivesAKilledParent(t *testing.T) {
	dir := t.TempDir()
	parent := exec.Command(os.Args[0], "parent", dir)
	parent.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	awaitFamily(t, dir)
	if err := syscall.Kill(-parent.Process.Pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	_ = parent.Wait()
	eventually(t, "the run to be cleaned up", func() bool { return len(leftovers(t, dir)) == 0 })
}

func TestAKilledKeeperIsReplaced(t *testing.T) {
	if got := mustRun(t, script(t.TempDir(), "kill -KILL $PPID; sleep 600")); got.Reason != Lost {
		t.Errorf("killed every time: got %+v", got)
	}
	once := "if mkdir tried; then kill -KILL $PPID; sleep 600; fi; echo fine"
	if got := mustRun(t, script(t.TempDir(), once)); string(got.Stdout) != "fine\n" {
		t.Errorf("killed once: got %+v", got)
	}
}

func TestCPUTimeCountsDescendants(t *testing.T) {
	scripts := []string{"(" + spin + ") & wait", "while :; do sh -c :; done"}
	if runtime.GOOS == "linux" {
		scripts = append(scripts, `("$SELF" daemon '`+spin+`' &); sleep 600`)
	}
	for _, text := range scripts {
		job := script(t.TempDir(), text)
		job.CPU = 100 * time.Millisecond
		if got := mustRun(t, job); got.Reason != CPULimit || got.CPU < job.CPU*9/10 {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestMemoryLimitCountsDescendants(t *testing.T) {
	job := script(t.TempDir(), `"$SELF" hog; true`)
	job.Memory = 64 << 20
	if got := mustRun(t, job); got.Reason != MemoryLimit {
		t.Errorf("got %+v", got)
	}
}

func TestSharedPagesCountOnce(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells what is shared")
	}
	job := script(t.TempDir(), `data=$(head -c 10000000 /dev/zero | tr '\0' x); for i in 1 2 3 4 5 6 7 8 9 10 11 12; do (sleep 0.3; :) & done; wait`)
	job.Memory = 80 << 20
	if got := mustRun(t, job); got.Reason != Finished {
		t.Errorf("got %+v", got)
	}
}

func TestWorkInASecondThreadIsSeen(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("ps reports the busiest thread")
	}
	job := script(t.TempDir(), `exec "$SELF" thread`)
	r := &run{Job: job}
	if err := r.start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = syscall.Kill(r.pid, syscall.SIGKILL)
		_, _ = syscall.Wait4(r.pid, nil, 0, nil)
	}()
	eventually(t, "the first thread to sleep while the process counts as busy", func() bool {
		stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", r.pid))
		_, err := os.Stat(filepath.Join(job.Dir, "working"))
		return err == nil && bytes.Contains(stat, []byte(") S ")) && slices.ContainsFunc(descendants(r.pid), func(p process) bool { return p.pid == r.pid && p.busy })
	})
}

func TestCaptureKeepsOnlyWholeLines(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		keep, count := rapid.IntRange(200, 5000).Draw(t, "keep"), rapid.IntRange(1, 1500).Draw(t, "lines")
		c, err := newCapture(keep, 0, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		var all []byte
		for i := range count {
			all = fmt.Appendf(all, "<%097d>\n", i)
		}
		for chunk := range slices.Chunk(all, rapid.IntRange(500, 90000).Draw(t, "chunk")) {
			_, _ = c.sink.Write(chunk)
		}
		c.sink.Close()
		got := c.finish()
		if len(got) > keepHead+2*keep+10 || !bytes.HasPrefix(got, all[:100]) || !bytes.HasSuffix(got, all[len(all)-100:]) {
			t.Fatalf("kept %d of %d bytes, or lost an end", len(got), len(all))
		}
		for line := range bytes.Lines(got) {
			if len(line) != 100 && string(line) != "[...]\n" {
				t.Fatalf("kept the part %q", line)
			}
		}
	})
}

func TestParsePS(t *testing.T) {
	got := parsePS("1 0 1 9 Ss 9:00.00\n 20 7 20 4 S 0:01.50\n 21 1 20 8 R+ 61:00.25\n 30 20 30 1 U 0:00.00\n", 20)
	want := []process{{20, 1500 * time.Millisecond, 4 << 10, false, false}, {21, 3660250 * time.Millisecond, 8 << 10, true, false}, {30, 0, 1 << 10, true, false}}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
	listing, err := exec.Command("ps", psArguments...).Output()
	if err != nil {
		t.Skipf("no usable ps: %v", err)
	}
	if !slices.ContainsFunc(parsePS(string(listing), syscall.Getpgrp()), func(p process) bool { return p.pid == os.Getpid() }) {
		t.Errorf("this process is missing from\n%s", listing)
	}
}
