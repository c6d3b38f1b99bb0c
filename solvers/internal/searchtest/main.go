package searchtest

import (
	"flag"
	"os"
	"testing"
)

// Main runs a package's tests with rapid seeded, so that they repeat. Flags given to go test still win.
func Main(m *testing.M) {
	for name, value := range map[string]string{"seed": "1", "nofailfile": "true", "shrinktime": "3s"} {
		if err := flag.Set("rapid."+name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
