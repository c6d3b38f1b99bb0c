// Package property runs property tests with a fixed seed, so that they repeat.
// Pass -rapid.seed=0 to go test for a new one each time.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

func init() {
	for name, value := range map[string]string{"seed": "1", "nofailfile": "true", "shrinktime": "3s"} {
		if err := flag.Set("rapid."+name, value); err != nil {
			panic(err)
		}
	}
}

// Check is rapid.Check.
func Check(t *testing.T, holds func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, holds)
}
