package report

import "strings"

func (e *evidence) pseudocode() section {
	if e.table == nil {
		return section{}
	}
	s := section{ID: "solver", Title: "The solver that was found"}
	for _, row := range e.table.Rows {
		if lines := e.table.Pseudocode(row); lines != nil {
			s.Parts = append(s.Parts, part{Title: row.Name, Code: strings.Join(lines, "\n")})
		}
	}
	return s
}
