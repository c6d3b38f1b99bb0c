package target

import (
	"os"
	"slices"
	"sync"

	"racetune/instances"
	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/program"
)

// pinned is a file that an outside program reads anew at each run, so that it must keep its
// content for the whole job. It is hashed again only when its size, time or inode has changed.
type pinned struct {
	path, digest string
	identify     func() (string, error)

	mu   sync.Mutex
	info os.FileInfo
}

func (p *pinned) check() error {
	info, err := os.Stat(p.path)
	if err != nil {
		return changed(p.path)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if os.SameFile(info, p.info) && info.Size() == p.info.Size() && info.ModTime().Equal(p.info.ModTime()) {
		return nil
	}
	if digest, err := p.identify(); err != nil || digest != p.digest {
		return changed(p.path)
	}
	p.info = info
	return nil
}

func changed(path string) error {
	return input.Errorf(path, 0, "the content is not what it was when the job began; restore it, or resume the study to take the change in")
}

// pinInstance returns nil for an instance that is no file.
func pinInstance(instance run.Instance) *pinned {
	info, err := os.Stat(instance.Path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return &pinned{path: instance.Path, digest: instance.Digest, info: info, identify: func() (string, error) {
		if !instance.Formula {
			return Identify(instance)
		}
		formula, err := instances.Load(instance.Path)
		if err != nil {
			return "", err
		}
		return formula.Digest(), nil
	}}
}

// pinProgram pins a program's code.
func pinProgram(p *program.Spec, depends []string) []*pinned {
	var files []*pinned
	for _, path := range slices.Concat(p.Files(), depends) {
		info, err := os.Stat(path)
		if err != nil {
			continue
		}
		file := &pinned{path: path, info: info, identify: func() (string, error) { return fileDigest(path) }}
		if file.digest, err = file.identify(); err == nil {
			files = append(files, file)
		}
	}
	return files
}
