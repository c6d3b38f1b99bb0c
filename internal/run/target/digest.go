package target

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/run"
	"racetune/internal/run/program"
	"racetune/internal/run/spell"
	"racetune/solvers"
	"racetune/space"
)

func fileDigest(path string) (string, error) {
	f, err := input.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "", input.FileError(path, err)
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

// Identify returns the digest of an instance that is not read as a formula: that
// of its file's bytes or, if it is no file, of its name. A blank file says nothing but its name.
func Identify(instance run.Instance) (string, error) {
	if info, err := os.Stat(instance.Path); instance.Path == "" || err == nil && !info.Mode().IsRegular() {
		return run.Digest("name", instance.Argument, instance.Info), nil
	}
	if isBlank(instance.Path) {
		return run.Digest("name", instance.Name, instance.Info), nil
	}
	content, err := fileDigest(instance.Path)
	return run.Digest("file", content, instance.Info), err
}

func isBlank(path string) bool {
	const most = 16 // bytes of white space
	if info, err := os.Stat(path); err != nil || info.Size() > most {
		return false
	}
	text, err := os.ReadFile(path)
	return err == nil && strings.TrimSpace(string(text)) == ""
}

// Digests identifies each outside program by its command and the content of its
// files. Moving them to another folder changes nothing.
func (s *Spec) Digests() (map[string]string, error) {
	digests := map[string]string{}
	for family, p := range s.Programs {
		parts := []string{portable(*p)}
		for _, path := range slices.Concat(p.Files(), s.Depends) {
			content, err := fileDigest(path)
			if err != nil {
				return nil, err
			}
			parts = append(parts, content)
		}
		digests[family] = run.Digest(parts...)
	}
	return digests, nil
}

// portable describes a program without the folders of its files, and without its
// switches: a new parameter leaves the runs that lack it valid. Nor does a new penalty undo runs.
func portable(p program.Spec) string {
	files := p.Files()
	p.Words = slices.Clone(p.Words)
	for i, word := range p.Words {
		if slices.Contains(files, word) {
			p.Words[i] = filepath.Base(word)
		}
	}
	p.Dir, p.Switches, p.Order, p.OwnPenalty = "", nil, nil, false
	text, _ := json.Marshal(p) // plain data always marshals
	return string(text)
}

// Identity tells apart all that a result depends on beside the configuration,
// the instance's content, the seed and the cutoff. digests is from Digests.
func (s *Spec) Identity(digests map[string]string, config space.Config, instance int) string {
	family, own := config.Split()
	measure := fmt.Sprint(s.Runtime, s.Maximise)
	if s.Anytime {
		measure += " anytime"
	}
	if p := s.Programs[family]; p != nil {
		return run.Digest(digests[family], measure, strings.Join(spell.Args(p.Switches, own.Settings()), "\x00"))[:16]
	}
	parts := []string{family, measure, fmt.Sprint(solvers.TickVersion, s.Instances[instance].Goal)}
	if revision := s.Revision(config); revision > 0 {
		parts = append(parts, fmt.Sprint(revision))
	}
	return run.Digest(parts...)[:16]
}

// Revision is [solvers.Family.Revision], and 0 for an outside program.
func (s *Spec) Revision(config space.Config) int {
	name, own := config.Split()
	if s.Programs[name] != nil {
		return 0
	}
	family, err := solvers.Find(name)
	if err != nil {
		return 0
	}
	return family.Revision(own)
}
