package keeper

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// executable names the running program, even after its file has been replaced.
func executable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err != nil {
		return os.Executable()
	}
	return self, nil
}

// adoptOrphans makes this process, not init, the parent of descendants whose parent has ended.
// If the kernel refuses, the process group still holds all that do not leave it.
func adoptOrphans() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// descendants lists all processes below the keeper. Parents come first, so that a child that is
// reaped meanwhile is missed rather than counted twice.
func descendants(int) []process {
	children := listedChildren
	if !kernelListsChildren() {
		children = scannedChildren()
	}
	var found []process
	for queue := children(os.Getpid()); len(queue) > 0; queue = queue[1:] {
		if s, ok := readStat(queue[0]); ok {
			found = append(found, s.process)
			queue = append(queue, children(queue[0])...)
		}
	}
	return found
}

var kernelListsChildren = sync.OnceValue(func() bool {
	_, err := os.Stat("/proc/thread-self/children")
	return err == nil
})

func listedChildren(pid int) []int {
	var children []int
	tasks := "/proc/" + strconv.Itoa(pid) + "/task/"
	for _, task := range numberedEntries(tasks) {
		list, _ := os.ReadFile(tasks + strconv.Itoa(task) + "/children") // empty if it has ended
		children = append(children, numbers(strings.Fields(string(list)))...)
	}
	return children
}

// scannedChildren reads the parent of every process, for kernels that do not list children.
func scannedChildren() func(int) []int {
	children := map[int][]int{}
	for _, pid := range allProcesses() {
		if s, ok := readStat(pid); ok {
			children[s.parent] = append(children[s.parent], pid)
		}
	}
	return func(pid int) []int { return children[pid] }
}

func allProcesses() []int { return numberedEntries("/proc") }

func numberedEntries(dir string) []int {
	f, err := os.Open(dir)
	if err != nil {
		return nil
	}
	defer f.Close()
	names, _ := f.Readdirnames(0)
	return numbers(names)
}

type stat struct {
	process
	parent int
}

// readStat reads /proc/PID/stat. The field numbers are those of proc_pid_stat(5).
func readStat(pid int) (stat, bool) {
	const (
		state, parent, user, system, childUser, childSystem, threads, resident = 3, 4, 14, 15, 16, 17, 20, 24

		clockTick = 10 * time.Millisecond
	)
	fields := statFields("/proc/" + strconv.Itoa(pid))
	if len(fields) <= resident-state {
		return stat{}, false
	}
	field := func(number int) int64 {
		n, _ := strconv.ParseInt(fields[number-state], 10, 64)
		return n
	}
	own := time.Duration(field(user)+field(system)) * clockTick
	var exact unix.Timespec
	if unix.ClockGettime(int32(^pid<<3|2), &exact) == nil { // the process's CPU clock, as in clock_getcpuclockid(3)
		own = time.Duration(exact.Nano())
	}
	return stat{parent: int(field(parent)), process: process{
		pid:     pid,
		cpu:     own + time.Duration(field(childUser)+field(childSystem))*clockTick,
		memory:  field(resident) * int64(os.Getpagesize()),
		busy:    isBusy(fields) || field(threads) > 1 && hasBusyThread(pid),
		stopped: fields[0] == "T",
	}}, true
}

// statFields returns the fields of a process's or a thread's stat file, from its state on.
func statFields(dir string) []string {
	data, _ := os.ReadFile(dir + "/stat") // empty if it has ended
	return strings.Fields(string(data[bytes.LastIndexByte(data, ')')+1:]))
}

func isBusy(fields []string) bool { return len(fields) > 0 && (fields[0] == "R" || fields[0] == "D") }

// hasBusyThread looks past a process's own state, which is that of its first thread.
func hasBusyThread(pid int) bool {
	tasks := "/proc/" + strconv.Itoa(pid) + "/task/"
	return slices.ContainsFunc(numberedEntries(tasks), func(task int) bool { return isBusy(statFields(tasks + strconv.Itoa(task))) })
}

// proportionalMemory divides each shared page among the processes that map it.
func proportionalMemory(p process) int64 {
	data, err := os.ReadFile("/proc/" + strconv.Itoa(p.pid) + "/smaps_rollup")
	_, rest, found := strings.Cut(string(data), "\nPss:")
	var kilobytes int64
	if _, scanErr := fmt.Sscan(rest, &kilobytes); err == nil && found && scanErr == nil {
		return kilobytes << 10
	}
	s, _ := readStat(p.pid) // nothing, if it has ended since
	return s.memory
}

// maxrssUnit is the number of bytes in which getrusage(2) counts.
const maxrssUnit = 1024
