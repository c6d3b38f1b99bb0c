package table

import (
	"errors"
	"io/fs"
	"os"

	"go.yaml.in/yaml/v3"

	"racetune/configs"
	"racetune/internal/base/input"
	"racetune/internal/table/rule"
)

// class is one entry of a file of class rules.
type class struct {
	name string
	when rule.Rule
}

func (c *class) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"name": &c.name, "when": &c.when}.UnmarshalYAML(node)
}

// ReadClasses reads class rules from a file or by their shipped name, as a table
// whose rows have only a name and a rule. A table's own file gives its rules too.
// If the last rule can fail, a class "other" follows it.
func ReadClasses(name string) (*Table, error) {
	if text, shipped := shippedClasses(name); shipped {
		return parseClasses(name, text)
	}
	file, text, err := locate(name, configs.Classes(), "file of class rules")
	if err != nil {
		if shipped, tableErr := Open(name); tableErr == nil {
			return shipped.rulesOnly(), nil
		}
		return nil, err
	}
	return parseClasses(file, text)
}

// NamesShippedClasses reports whether a word means shipped rules. A study's folder is often
// named after its family, and does not hide them; ./NAME means the folder.
func NamesShippedClasses(name string) bool {
	_, shipped := shippedClasses(name)
	return shipped
}

func shippedClasses(name string) (string, bool) {
	text, err := fs.ReadFile(configs.Classes(), name+".yaml")
	info, missing := os.Stat(name)
	return string(text), err == nil && (missing != nil || info.IsDir())
}

func parseClasses(file, text string) (*Table, error) {
	top, err := parseTop(file, text)
	if err != nil {
		return nil, err
	}
	if child(top, "rows") != nil {
		t, err := decodeTable(file, top)
		if err != nil {
			return nil, err
		}
		return t.rulesOnly(), nil
	}
	list := child(top, "classes")
	if list == nil || len(list.Content) == 0 {
		return nil, input.Errorf(file, 0, "there are no class rules here; write them as in classes: [{name: small, when: variables < 1000}]")
	}
	var classes []class
	if err := errors.Join(checkRows(file, list), input.DecodeNode(file, top, input.Fields{"version": new(int), "classes": input.List(&classes)})); err != nil {
		return nil, err
	}
	t := &Table{Version: Version, Source: file}
	for i, class := range classes {
		t.Rows = append(t.Rows, Row{Name: class.name, When: class.when, line: list.Content[i].Line})
	}
	if !t.Rows[len(t.Rows)-1].When.IsAlways() {
		t.Rows = append(t.Rows, Row{Name: "other"})
	}
	if err := t.finishRules(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Table) rulesOnly() *Table {
	rules := &Table{Version: Version, Source: t.Source}
	for _, row := range t.Rows {
		rules.Rows = append(rules.Rows, Row{Name: row.Name, When: row.When, Members: row.Members, line: row.line})
	}
	return rules
}
