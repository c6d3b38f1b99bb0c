package cluster

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// cpuModel names this machine's processor.
func cpuModel() string {
	name, _ := unix.Sysctl("machdep.cpu.brand_string") // without it, the architecture is all we know
	return runtime.GOARCH + " " + name
}
