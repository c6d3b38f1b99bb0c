package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"racetune/internal/input"
)

const (
	lockName = "study.lock"
	// lockPatience lets the kernel finish with a writer that was killed a moment ago.
	lockPatience = time.Second
)

// lock is the writer's claim on a study. The kernel holds it, so it ends with the process;
// the file that a killed writer leaves behind means nothing.
type lock struct{ file *os.File }

func acquire(dir string) (*lock, error) {
	path := filepath.Join(dir, lockName)
	deadline := time.Now().Add(lockPatience)
	for {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, explainWrite(dir, err)
		}
		err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
		if err == nil && stillNamed(file) {
			sign(file)
			return &lock{file}, nil
		}
		file.Close()
		if err != nil && !errors.Is(err, unix.EWOULDBLOCK) {
			return nil, fmt.Errorf("%s: cannot lock the study (%w); keep it on a file system that has locks", dir, err)
		}
		if time.Now().After(deadline) {
			return nil, input.Errorf(dir, 0, "another racetune%s is writing to this study; "+
				"wait for it, stop it, or choose another --out", signature(path))
		}
		time.Sleep(lockPatience / 20)
	}
}

// stillNamed is false if the last holder removed the file between our opening and locking it.
func stillNamed(file *os.File) bool {
	opened, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(file.Name())
	return err == nil && os.SameFile(opened, named)
}

// sign tells a second writer who has the study. The lock holds without it.
func sign(file *os.File) {
	host, _ := os.Hostname()
	_ = file.Truncate(0)
	fmt.Fprintf(file, "process %d on %s\n", os.Getpid(), host)
}

func signature(path string) string {
	text, err := os.ReadFile(path)
	if err != nil || len(text) == 0 {
		return ""
	}
	return " (" + strings.TrimSpace(string(text)) + ")"
}

func (l *lock) release() {
	if stillNamed(l.file) {
		_ = os.Remove(l.file.Name()) // only tidiness
	}
	l.file.Close()
}
