package recipe

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/google/renameio/v2"
	"github.com/klauspost/compress/gzip"

	"racetune/instances"
	"racetune/internal/base/input"
)

// An Order asks for Count instances, with the seeds from Seed up.
type Order struct {
	Recipe Recipe
	Sizes  Sizes
	Given  []Flag // the sizes that the user set; they go into the name and the first line
	Seed   uint64
	Count  int
}

// A Flag is a size and its value.
type Flag struct{ Name, Value string }

var fileName = regexp.MustCompile(`(?i)\.w?cnf(\.gz)?$`)

// Print writes the one instance of the order.
func (o Order) Print(w io.Writer) error {
	if o.Count != 1 {
		return input.Usagef("--count %d needs a folder; name one with --out", o.Count)
	}
	formula, err := o.Recipe.generate(o.Sizes, o.Seed)
	if err != nil {
		return err
	}
	return o.write(w, formula, o.Seed)
}

// Save writes the instances into the folder out, or the only one to out itself if that is named
// like an instance. It returns the files.
func (o Order) Save(ctx context.Context, out string) ([]string, error) {
	single := fileName.MatchString(out)
	if o.Count < 1 || single && o.Count > 1 {
		return nil, input.Usagef("--count %d cannot go to %s; ask for 1 or more, and name a folder for several", o.Count, out)
	}
	var paths []string
	for i := range uint64(o.Count) {
		formula, err := o.Recipe.generate(o.Sizes, o.Seed+i)
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		path := out
		if !single {
			path = filepath.Join(out, o.name(formula, o.Seed+i))
		}
		if err := o.save(path, formula, o.Seed+i); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// name holds every size that was set, so that two orders share a name only for the same content.
func (o Order) name(formula *instances.Formula, seed uint64) string {
	parts := []string{o.Recipe.Name}
	for _, flag := range o.Given {
		parts = append(parts, strings.ReplaceAll(flag.Name, "-", "")+strings.TrimSuffix(flag.Value, "true"))
	}
	ending := "cnf"
	if f := formula.Features(); f.HardClauses > 0 || f.MaxWeight > 1 {
		ending = "wcnf"
	}
	return fmt.Sprintf("%s-%d.%s", strings.Join(parts, "-"), seed, ending)
}

func (o Order) save(path string, formula *instances.Formula, seed uint64) error {
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return input.FileError(folder, err)
	}
	file, err := renameio.NewPendingFile(path, renameio.WithTempDir(folder), renameio.WithPermissions(0o666))
	if err != nil {
		return input.FileError(path, err)
	}
	defer file.Cleanup() //nolint:errcheck // it only removes what a failure left
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		packer := gzip.NewWriter(file)
		if err = o.write(packer, formula, seed); err == nil {
			err = packer.Close()
		}
	} else {
		err = o.write(file, formula, seed)
	}
	if err != nil {
		return err
	}
	return file.CloseAtomicallyReplace()
}

// write starts with the command that makes the instance again.
func (o Order) write(w io.Writer, formula *instances.Formula, seed uint64) error {
	words := []string{"c racetune generate", o.Recipe.Name}
	for _, flag := range append(slices.Clip(o.Given), Flag{"seed", fmt.Sprint(seed)}) {
		words = append(words, "--"+flag.Name+"="+flag.Value)
	}
	if _, err := fmt.Fprintln(w, strings.Join(words, " ")); err != nil {
		return err
	}
	return formula.Write(w)
}
