package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"

	"racetune/internal/base/input"
)

const (
	lockName = "study.lock"
	// lockPatience lets the kernel finish with a writer that was killed a moment ago.
	lockPatience = time.Second
)

// acquire makes this process the study's one writer. The kernel holds the lock, so it ends with the process.
// A file that a killed writer leaves behind means nothing.
func acquire(dir string) (*flock.Flock, error) {
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_RDWR|os.O_CREATE), flock.SetPermissions(0o666))
	patience, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	_, err := lock.TryLockContext(patience, lockPatience/20)
	if errors.Is(err, context.DeadlineExceeded) {
		holder, _ := os.ReadFile(lock.Path())
		return nil, input.Errorf(dir, 0, "another racetune (%s) is writing to this study; wait for it, stop it, or choose another --out",
			cmp.Or(string(holder), "of an unknown process"))
	}
	if errors.Is(err, unix.ENOLCK) || errors.Is(err, errors.ErrUnsupported) {
		return nil, fmt.Errorf("%s: cannot lock the study (%w); keep it on a file system that has locks", dir, err)
	}
	if err != nil {
		return nil, explainWrite(dir, err)
	}
	if !stillNamed(lock) {
		lock.Close()
		return acquire(dir)
	}
	host, _ := os.Hostname()
	_ = os.WriteFile(lock.Path(), fmt.Appendf(nil, "process %d on %s", os.Getpid(), host), 0o666) // only for the message above
	return lock, nil
}

// stillNamed is false if the last holder removed the file between our opening and locking it.
func stillNamed(lock *flock.Flock) bool {
	held, heldErr := lock.Stat()
	named, err := os.Stat(lock.Path())
	return heldErr == nil && err == nil && os.SameFile(held, named)
}

func release(lock *flock.Flock) {
	if stillNamed(lock) {
		_ = os.Remove(lock.Path()) // only tidiness
	}
	lock.Close()
}

// Busy reports whether some process is writing to the study in dir.
func Busy(dir string) bool {
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return err == nil && !free
}
