package version

import (
	"os"
	"runtime"
	"strings"
)

// CPU names this machine's processor. Arm gives no name, only codes for maker and part.
func CPU() string {
	text, _ := os.ReadFile("/proc/cpuinfo") // without it, the architecture is all we know
	first, _, _ := strings.Cut(string(text), "\n\n")
	words := []string{runtime.GOARCH}
	for line := range strings.Lines(first) {
		switch key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) {
		case "model name", "CPU implementer", "CPU part":
			words = append(words, strings.Fields(value)...)
		}
	}
	return strings.Join(words, " ")
}
