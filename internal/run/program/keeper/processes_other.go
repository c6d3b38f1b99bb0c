//go:build !linux

package keeper

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
)

func executable() (string, error) { return os.Executable() }

// adoptOrphans does nothing: only Linux offers it. Here a process escapes if it leaves both its
// process group and its parent.
func adoptOrphans() {}

func allProcesses() []int {
	listing, _ := exec.Command("/bin/ps", "-A", "-o", "pid=").Output()
	return numbers(strings.Fields(string(listing)))
}

func processAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// descendants lists a process group and all below it. Without cgo, ps is the way to their CPU time.
func descendants(group int) []process {
	listing, _ := exec.Command("/bin/ps", psArguments...).Output()
	return parsePS(string(listing), group)
}

// proportionalMemory is the resident memory, since ps does not tell what is shared.
func proportionalMemory(p process) int64 { return p.memory }

// maxrssUnit is the number of bytes in which getrusage(2) counts.
const maxrssUnit = 1
