package table

import (
	"errors"

	"racetune/configs"
	"racetune/internal/input"
	"racetune/internal/rule"
)

type classesFile struct {
	Version int
	Classes []struct {
		Name string
		When rule.Rule
	}
}

// ReadClasses reads class rules from a file or by their shipped name, as a table
// whose rows have only a name and a rule. A table's own file gives its rules too.
// If the last rule can fail, a class "other" follows it.
func ReadClasses(name string) (*Table, error) {
	file, text, err := locate(name, configs.Classes(), "file of class rules")
	if err != nil {
		if shipped, tableErr := Open(name); tableErr == nil {
			return shipped.rulesOnly(), nil
		}
		return nil, err
	}
	return parseClasses(file, text)
}

func parseClasses(file, text string) (*Table, error) {
	top, err := parseTop(file, text)
	if err != nil {
		return nil, err
	}
	if child(top, "rows") != nil {
		t, err := decodeTable(file, text, top)
		if err != nil {
			return nil, err
		}
		return t.rulesOnly(), nil
	}
	list := child(top, "classes")
	if list == nil || len(list.Content) == 0 {
		return nil, input.Errorf(file, 0, "there are no class rules here; write them as in classes: [{name: small, when: variables < 1000}]")
	}
	var content classesFile
	if err := errors.Join(checkRows(file, text, list), input.DecodeNode(file, top, &content)); err != nil {
		return nil, err
	}
	t := &Table{Version: Version, Source: file}
	for i, class := range content.Classes {
		t.Rows = append(t.Rows, Row{Name: class.Name, When: class.When, line: list.Content[i].Line})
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
