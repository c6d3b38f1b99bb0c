package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/configs"
	"racetune/internal/base/input"
)

// FileName is the table's name in a study's folder.
const FileName = "table.yaml"

// maxRows bounds a file; a readable table has a handful.
const maxRows = 10_000

// Open reads a table from a file, from a study's folder, or by its shipped name.
func Open(name string) (*Table, error) {
	file, text, err := locate(name, configs.Tables(), "table")
	if err != nil {
		return nil, err
	}
	return Parse(file, text)
}

// Shipped returns a shipped table, whatever has that name in the current folder.
func Shipped(name string) (*Table, error) {
	text, err := fs.ReadFile(configs.Tables(), name+".yaml")
	if err != nil {
		return nil, err
	}
	return Parse(name, string(text))
}

// locate prefers a file to a shipped name. A folder counts only if it holds a table,
// so that one called "paper" hides nothing.
func locate(name string, shipped fs.FS, what string) (file, text string, err error) {
	file = name
	info, err := os.Stat(name)
	if err == nil && info.IsDir() {
		file = filepath.Join(name, FileName)
		_, err = os.Stat(file)
	}
	if errors.Is(err, fs.ErrNotExist) {
		if data, err := fs.ReadFile(shipped, name+".yaml"); err == nil {
			return name, string(data), nil
		}
		names, _ := fs.Glob(shipped, "*.yaml") // the pattern is valid
		for i := range names {
			names[i] = strings.TrimSuffix(names[i], ".yaml")
		}
		return "", "", input.Errorf(file, 0, "no such file; give a %s or a shipped name (%s)%s",
			what, strings.Join(names, ", "), input.Suggest(name, names))
	}
	text, err = input.ReadText(file)
	return file, text, err
}

// Is reports whether a file looks like a table, without checking it.
func Is(path string) bool { return hasKey(path, "rows") }

// IsClasses reports whether a file looks like class rules, without checking it.
func IsClasses(path string) bool { return hasKey(path, "classes") }

func hasKey(path, key string) bool {
	text, err := input.ReadText(path)
	if err != nil {
		return false
	}
	top, err := input.ParseYAML(path, text)
	return err == nil && child(top, key) != nil
}

// Parse reads the text of a table. The file's name is for messages.
func Parse(file, text string) (*Table, error) {
	top, err := parseTop(file, text)
	if err != nil {
		return nil, err
	}
	return decodeTable(file, top)
}

func decodeTable(file string, top *yaml.Node) (*Table, error) {
	rows := child(top, "rows")
	if rows == nil || len(rows.Content) == 0 {
		return nil, input.Errorf(file, 0, "this is not a table: it has no rows; the smallest is "+
			"rows: [{when: true, config: {family: ccls, p: 0.2}}]")
	}
	t := &Table{Source: file}
	if err := errors.Join(checkRows(file, rows), input.DecodeNode(file, top, t)); err != nil {
		return nil, err
	}
	t.Version, t.Kind, t.Objective = Version, strings.ToLower(t.Kind), strings.ToLower(t.Objective)
	var faults []error
	for _, key := range []struct {
		name, value string
		choices     []string
	}{{"kind", t.Kind, []string{"sat", "maxsat"}}, {"objective", t.Objective, []string{"cost", "score", "time", "anytime"}}} {
		if node := child(top, key.name); node != nil && key.value != "" && !slices.Contains(key.choices, key.value) {
			faults = append(faults, input.Errorf(file, node.Line, "unknown %s %q%s", key.name, key.value, options(key.value, key.choices)))
		}
	}
	for i := range t.Rows {
		t.Rows[i].line = rows.Content[i].Line
		if config := child(rows.Content[i], "config"); config == nil || config.Kind != yaml.MappingNode {
			faults = append(faults, t.faultf(i, "this row has no config; add one such as config: {family: ccls, p: 0.2}"))
		}
		faults = append(faults, t.settleRow(&t.Rows[i]))
	}
	if last := len(t.Rows) - 1; !t.Rows[last].When.IsAlways() {
		faults = append(faults, t.faultf(last, "the last row must hold for every instance; add a row with when: true"))
	}
	if err := errors.Join(append(faults, t.finishRules(), t.checkStatistics())...); err != nil {
		return nil, err
	}
	t.dropEditedVerdicts()
	return t, nil
}

// parseTop checks the version before anything else, since a later format may have other keys.
func parseTop(file, text string) (*yaml.Node, error) {
	top, err := input.ParseYAML(file, text)
	if err != nil {
		return nil, err
	}
	if node := child(top, "version"); node != nil {
		var version int
		if err := input.DecodeNode(file, node, &version); err != nil {
			return nil, err
		}
		if version != Version {
			return nil, input.Errorf(file, node.Line,
				"the file has format version %d and this racetune reads version %d; use the racetune that wrote it", version, Version)
		}
	}
	return top, nil
}

// child returns the value of a mapping's key, or nil.
func child(node *yaml.Node, key string) *yaml.Node {
	if node = input.Resolve(node); node.Kind != yaml.MappingNode {
		return nil
	}
	for pair := range slices.Chunk(node.Content, 2) {
		if input.FoldKey(pair[0].Value) == key {
			return input.Resolve(pair[1])
		}
	}
	return nil
}

// checkRows finds what decoding would hide: it skips an empty row.
func checkRows(file string, rows *yaml.Node) error {
	if len(rows.Content) > maxRows {
		return input.Errorf(file, rows.Line, "there are more than %d rows; merge those that share a config", maxRows)
	}
	var faults []error
	for _, row := range rows.Content {
		if row.ShortTag() == "!!null" {
			faults = append(faults, input.Errorf(file, row.Line, "this row is empty; remove it"))
		}
	}
	return errors.Join(faults...)
}

// finishRules names the rows that have no name, and refuses one that no instance can reach.
func (t *Table) finishRules() error {
	var faults []error
	for i := range t.Rows {
		row := &t.Rows[i]
		if row.Name == "" {
			row.Name = fmt.Sprintf("row %d", i+1)
		}
		if row.When.IsAlways() && i+1 < len(t.Rows) {
			faults = append(faults, t.faultf(i, "this row always holds, so those after it are never used; give it a when, or put it last"))
		}
	}
	return errors.Join(faults...)
}

// checkStatistics refuses .nan and .inf, which YAML can hold and JSON cannot.
func (t *Table) checkStatistics() error {
	if _, err := json.Marshal(t.Document()); err != nil {
		return input.Errorf(t.Source, 0, "a gain, an interval or a runner-up's distance is not a finite number; correct it or remove it")
	}
	return nil
}

func (t *Table) faultf(row int, format string, args ...any) error {
	return input.Errorf(t.Source, t.Rows[row].line, format, args...)
}
