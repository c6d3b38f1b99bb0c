package cluster

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"racetune/internal/base/input"
	"racetune/internal/base/version"
	"racetune/internal/run/target"
)

// JoinName is the file in a study's folder that lets a worker join.
const JoinName = "join.json"

const joinVersion = 1

// joinFile is all that a worker needs. What a worker runs comes from here and nowhere else.
type joinFile struct {
	Version  int             `json:"version"`
	Racetune string          `json:"racetune"`
	Study    string          `json:"study"` // the folder that the secret was made for
	Finished bool            `json:"finished"`
	Reach    Reach           `json:"flags"` // for a resume; the study itself holds no password
	URL      string          `json:"url"`
	Secret   secret          `json:"secret"`
	Existing *serverAccess   `json:"existing_server,omitempty"` // nil for the embedded server
	Target   json.RawMessage `json:"target"`
}

// serverAccess names the files that an existing NATS server may ask for.
type serverAccess struct {
	CA    string `json:"ca,omitempty"`
	Cert  string `json:"cert,omitempty"`
	Key   string `json:"key,omitempty"`
	Creds string `json:"creds,omitempty"`
}

// accessFromEnvironment reads the variables that NATS's own command-line client reads.
func accessFromEnvironment() *serverAccess {
	path := func(variable string) string {
		value := os.Getenv(variable)
		if absolute, err := filepath.Abs(value); value != "" && err == nil {
			return absolute
		}
		return value
	}
	return &serverAccess{CA: path("NATS_CA"), Cert: path("NATS_CERT"), Key: path("NATS_KEY"), Creds: path("NATS_CREDS")}
}

// newJoin keeps the secret and address of the study's last coordinator, for workers that are still
// attached. A copied study gets its own, or the two would share one queue.
func newJoin(dir string, reach Reach, spec *target.Spec) (_ *joinFile, err error) {
	join := &joinFile{Version: joinVersion, Racetune: version.String(), Study: realPath(dir), Reach: reach, Secret: newSecret()}
	if last := lastJoin(dir); last != nil {
		join.Secret, join.URL = last.Secret, last.URL
	}
	join.Target, err = json.Marshal(spec)
	return join, err
}

// lastJoin returns the file of the last coordinator in this very folder, or nil.
func lastJoin(dir string) *joinFile {
	if last, err := readJoin(filepath.Join(dir, JoinName)); err == nil && last.Study == realPath(dir) {
		return last
	}
	return nil
}

func realPath(dir string) string {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		return resolved
	}
	return dir
}

// Unfinished returns how the study in dir reached its workers, if it was stopped midway.
func Unfinished(dir string) Reach {
	if last := lastJoin(dir); last != nil && !last.Finished {
		return last.Reach
	}
	return Reach{}
}

// write is not renameio.WriteFile, which would keep the permissions of a file that is there.
func (j *joinFile) write(dir string) error {
	file, err := renameio.NewPendingFile(filepath.Join(dir, JoinName), renameio.WithStaticPermissions(0o600), renameio.WithTempDir(dir))
	if err != nil {
		return err
	}
	defer func() { _ = file.Cleanup() }()
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(j); err != nil {
		return err
	}
	return file.CloseAtomicallyReplace()
}

func readJoin(path string) (*joinFile, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, input.Errorf(path, 0, "no such file; `racetune tune` writes it when given --listen, --nats or --slurm")
	}
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	return parseJoin(path, text)
}

func parseJoin(path, text string) (*joinFile, error) {
	const remedy = "use the join.json that `racetune tune` wrote"
	var join joinFile
	err := json.Unmarshal([]byte(text), &join)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:min(int(syntax.Offset), len(text))], "\n")
		return nil, input.Errorf(path, line, "not a join file (%v); %s", err, remedy)
	}
	switch {
	case join.Version > joinVersion:
		return nil, input.Errorf(path, 0, "written by a newer racetune (%s); run that version here", join.Racetune)
	case err != nil:
		return nil, input.Errorf(path, 0, "not a join file (%v); %s", err, remedy)
	case join.Version < 1 || !namesServer(join.URL) || len(join.Target) == 0:
		return nil, input.Errorf(path, 0, "not a join file (it lacks version, url or target); %s", remedy)
	case join.Secret == "":
		return nil, input.Errorf(path, 0, "has no credentials; %s", remedy)
	}
	return &join, nil
}

// spec returns what the workers run.
func (j *joinFile) spec(path string) (*target.Spec, error) {
	var spec target.Spec
	err := json.Unmarshal(j.Target, &spec)
	if err == nil && spec.Space == nil {
		err = errors.New("no space")
	}
	switch {
	case err != nil && j.Racetune != version.String():
		return nil, input.Errorf(path, 0, "written by racetune %s, and this is %s; run the same version", j.Racetune, version.String())
	case err != nil:
		return nil, input.Errorf(path, 0, "its target is damaged (%v); copy it again from the study's folder", err)
	}
	return &spec, nil
}

// fingerprint tells whether a worker and its coordinator mean the same target.
func fingerprint(spec *target.Spec) (string, error) {
	text, err := json.Marshal(spec)
	return fmt.Sprintf("%x", sha256.Sum256(text)), err
}
