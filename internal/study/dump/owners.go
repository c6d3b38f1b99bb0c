package dump

import (
	"slices"

	"racetune/internal/study"
	"racetune/internal/table"
)

// owners knows whose a run is: of which class, and of which table or solver.
type owners struct {
	study.Setup
	instances map[[2]string]study.Instance // by digest and name, or by digest alone
	classes   []string
	rowIDs    []string // of the table's configurations
}

func readOwners(s *study.Study) (*owners, error) {
	o := &owners{instances: map[[2]string]study.Instance{}}
	setup, err := s.Setup()
	if err != nil || setup == nil {
		return o, err
	}
	o.Setup = *setup
	for _, in := range setup.Instances {
		o.instances[[2]string{in.Digest, in.Name}], o.instances[[2]string{in.Digest}] = in, in
	}
	if setup.Bench != nil {
		o.classes = setup.Bench.Classes
	}
	text, err := s.Table()
	if err != nil || text == nil {
		return o, err
	}
	t, err := table.Parse(study.FileName, string(text))
	if err != nil {
		return nil, err
	}
	for _, row := range t.Rows {
		o.classes, o.rowIDs = append(o.classes, row.Name), append(o.rowIDs, study.ConfigID(table.Joint(row.Config.Family(), row.Config.Settings())))
	}
	return o, nil
}

func (o *owners) stale(place int) bool {
	_, stale := slices.BinarySearch(o.Stale, place)
	return stale
}

// instance returns false for one that has left the study, or has no class yet.
func (o *owners) instance(run study.Run) (study.Instance, bool) {
	in, ok := o.instances[[2]string{run.InstanceDigest, run.Instance}]
	if !ok {
		in, ok = o.instances[[2]string{run.InstanceDigest}]
	}
	return in, ok && in.Row < len(o.classes)
}

func (o *owners) class(run study.Run) string {
	if in, ok := o.instance(run); ok {
		return o.classes[in.Row]
	}
	return ""
}

func (o *owners) role(run study.Run, id string) string {
	in, ok := o.instance(run)
	switch {
	case o.Bench != nil:
		return ""
	case ok && id == o.rowIDs[in.Row]:
		return "table"
	case id == in.BaselineID:
		return "baseline"
	case ok && in.BaselineID == "" && run.Phase == study.Test && run.Stage == len(o.Stages)-1 && id != study.ConfigID(o.Stages[run.Stage].Single):
		return "baseline" // in a study of version 1, nothing else was tested
	}
	return "candidate"
}

// solvers names those of a benchmark that a run stands for. Any other run has one without a name.
func (o *owners) solvers(place int, run study.Run) (names []string) {
	if o.Bench != nil && !o.stale(place) {
		for _, s := range o.Bench.Asked[study.Purpose(run)] {
			names = append(names, o.Bench.Names[s])
		}
	}
	if names == nil {
		return []string{""}
	}
	return names
}
