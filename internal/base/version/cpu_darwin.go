package version

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// CPU names this machine's processor.
func CPU() string {
	name, _ := unix.Sysctl("machdep.cpu.brand_string") // without it, the architecture is all we know
	return runtime.GOARCH + " " + name
}
