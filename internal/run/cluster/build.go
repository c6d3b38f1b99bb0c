package cluster

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"racetune/internal/base/version"
)

// buildDigest is the hash of this executable if no commit vouches for its source, and else "".
// The built-in solvers are part of it, so a version number alone would let an edited one pass.
var buildDigest = sync.OnceValue(func() string {
	if commit := version.Commit(); commit != "" && !strings.HasSuffix(commit, "-modified") {
		return ""
	}
	file, err := os.Open("/proc/self/exe") // the running program, even after a rebuild has replaced it
	if err != nil {
		path, _ := os.Executable()
		if file, err = os.Open(path); err != nil {
			return ""
		}
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
})
