package failures

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"racetune/internal/scenario/features"
)

var plainName = regexp.MustCompile(`^[A-Za-z][\w.]*$`)

// spell writes a condition as a forbidden rule would.
func spell(c features.Condition) string {
	name, value := c.Feature, strconv.Quote(c.Text)
	switch {
	case name == "":
		return "the instance " + value
	case !plainName.MatchString(name):
		name = "`" + name + "`"
	}
	if c.Op != "==" {
		value = features.Value{Number: c.Number}.String()
	}
	return fmt.Sprintf("%s %s %s", name, c.Op, value)
}

// Rule joins the shared values into one expression. It is empty if there are none.
func (g Group) Rule() string {
	texts := make([]string, len(g.Shared))
	for i, c := range g.Shared {
		texts[i] = spell(c)
	}
	return strings.Join(texts, " && ")
}
