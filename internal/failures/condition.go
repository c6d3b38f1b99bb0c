package failures

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Condition is a test on one parameter's value, or on the instance if Parameter is empty.
// It is false where the parameter is inactive.
type Condition struct {
	Parameter string `json:"parameter"`
	Op        string `json:"op"` // ==, <= or >=
	Value     string `json:"value"`
}

var plainName = regexp.MustCompile(`^[A-Za-z][\w.]*$`)

// String writes the condition as a forbidden rule would.
func (c Condition) String() string {
	name, value := c.Parameter, strconv.Quote(c.Value)
	switch {
	case name == "":
		return "the instance " + value
	case !plainName.MatchString(name):
		name = "`" + name + "`"
	}
	if c.Op != "==" {
		value = c.Value
	}
	return fmt.Sprintf("%s %s %s", name, c.Op, value)
}

// Rule joins the shared values into one expression. It is empty if there are none.
func (g Group) Rule() string {
	texts := make([]string, len(g.Shared))
	for i, c := range g.Shared {
		texts[i] = c.String()
	}
	return strings.Join(texts, " && ")
}
