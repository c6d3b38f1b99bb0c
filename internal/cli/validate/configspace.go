package validate

import (
	"racetune/internal/base/input"
	"racetune/internal/run/spell"
	"racetune/internal/scenario/configspace"
)

func (r *Report) readConfigSpace() error {
	text, err := input.ReadText(r.File)
	if err != nil {
		return err
	}
	s, notes, err := configspace.Parse(r.File, text)
	if err != nil {
		return err
	}
	r.Notes = notes
	return r.describeSpace("a ConfigSpace file", s, []spell.Switch{{Template: "-{name} {value}"}})
}
