package tune

import (
	"cmp"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/evaluate"
	"racetune/internal/scenario/features"
	"racetune/internal/scenario/problem"
	"racetune/internal/study/session"
	"racetune/internal/table"
	"racetune/internal/table/rule"
	"racetune/tuner"
)

// classes is the way in which the training instances are divided into rows.
type classes struct {
	// rows holds fixed classes in the table's order, with no configurations yet.
	rows []table.Row
	// of gives each training instance's row.
	of []int
	// features is set instead if the tuner is to find the classes.
	features []tuner.Feature
}

func (j *job) chooseClasses() (classes, error) {
	columns := features.Columns(j.Features(j.train))
	if j.Options.Classes == "" {
		j.Options.Classes = "learn"
		if columns == nil {
			j.Options.Classes = "none"
		}
	}
	switch j.Options.Classes {
	case "none":
		return classes{}, nil
	case "folders":
		return j.folderClasses(), nil
	case "learn":
		if columns == nil {
			return classes{}, input.Usagef("--classes learn needs features, and these instances have none; give --features FILE.csv")
		}
		return classes{features: columns}, nil
	}
	name := j.Options.Classes
	if !table.NamesShippedClasses(name) {
		name = j.Options.PathOrName(name)
	}
	rules, err := table.ReadClasses(name)
	if hint := input.Suggest(j.Options.Classes, []string{"learn", "folders", "none"}); err != nil && hint != "" && !session.Exists(j.Options.Path(j.Options.Classes)) {
		return classes{}, input.Usagef("--classes %s is no file%s", j.Options.Classes, hint)
	}
	if err != nil {
		return classes{}, err
	}
	c := classes{rows: rules.Rows}
	for _, instance := range j.train {
		c.of = append(c.of, evaluate.Row(j.Problem, rules, instance))
	}
	return c, rules.CheckFeatures(j.FeatureNames())
}

// folderClasses gives each folder a rule over features where one separates it, and else lists its members.
func (j *job) folderClasses() classes {
	var folders []string
	number := map[string]int{}
	of := make([]int, len(j.train))
	for i, instance := range j.train {
		folder := j.Instances[instance].Folder()
		if _, seen := number[folder]; !seen {
			number[folder], folders = len(folders), append(folders, folder)
		}
		of[i] = number[folder]
	}
	var c classes
	rules := tuner.Separate(features.Columns(j.Features(j.train)), of)
	rowOf, names, members := make([]int, len(folders)), problem.ShortFolders(folders), map[string][]string{}
	for _, in := range j.Instances {
		members[in.Folder()] = append(members[in.Folder()], in.Digest)
	}
	for at, r := range rules {
		row := table.Row{Name: names[r.Class], When: rule.Of(r.When)}
		if r.ByMembers {
			row.Members = members[folders[r.Class]]
			if at < len(rules)-1 {
				row.When = rule.Never()
			}
		}
		rowOf[r.Class], c.rows = at, append(c.rows, row)
	}
	for _, class := range of {
		c.of = append(c.of, rowOf[class])
	}
	return c
}

// tableRows turns the tuner's answer into the rows of a table.
func (j *job) tableRows(t *tuner.Tuner) []table.Row {
	answers := t.Rows()
	if j.classes.rows == nil {
		rows := make([]table.Row, len(answers))
		names := j.rowNames(answers)
		for i, answer := range answers {
			rows[i] = j.filled(table.Row{Name: names[i], When: rule.Of(answer.When)}, answer)
		}
		return rows
	}
	rows, byClass := make([]table.Row, len(j.classes.rows)), map[int]tuner.Row{}
	for _, answer := range slices.Backward(answers) {
		byClass[answer.Class] = answer
	}
	for i, class := range j.classes.rows {
		answer, tuned := byClass[i]
		if !tuned {
			answer = tuner.Row{Best: t.Single(), Advice: []string{"No training instance is of this class; it has the best configuration for all instances together."}}
		}
		rows[i] = j.filled(table.Row{Name: class.Name, When: class.When, Members: class.Members}, answer)
		rows[i].Name = cmp.Or(rows[i].Name, class.When.String())
	}
	return rows
}

func (j *job) rowNames(answers []tuner.Row) []string {
	rules, members := make([][]features.Condition, len(answers)), make([][]features.Set, len(answers))
	for i, answer := range answers {
		rules[i] = answer.When
		for _, place := range answer.Instances {
			members[i] = append(members[i], j.Instances[j.train[place]].Features)
		}
	}
	return features.Names(rules, members)
}

func (j *job) filled(row table.Row, answer tuner.Row) table.Row {
	row.Config, row.Instances, row.Advice = table.ConfigOf(j.Space, answer.Best.Config), len(answer.Instances), answer.Advice
	row.Stability = stabilityOf(answer, row.Config.Family())
	for _, c := range answer.RunnersUp {
		row.RunnersUp = append(row.RunnersUp, table.RunnerUp{Config: table.ConfigOf(j.Space, c.Config), Behind: c.Behind, Runs: c.Runs})
	}
	return j.withLimits(row, answer)
}
