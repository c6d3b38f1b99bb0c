package tuner

import (
	"cmp"
	"slices"

	"racetune/internal/cut"
	"racetune/tuner/internal/split"
)

const (
	defaultMaxRows = 6
	runsPerLeaf    = 130 // with fewer, neither a class's search nor its test can show anything

	// Shares of the budget.
	surveyAt      = 0.07
	surveyBudget  = 0.1
	guessEvery    = 0.11 // between guesses at the classes
	panelAt       = 0.52
	panelBudget   = 0.16
	learningUntil = 0.9 // whatever is unproven by then is merged

	// Until the classes are known, the searches visit about so many instances between two guesses.
	instancesPerGuess = 150
	smallestBlock     = 5

	// A wrong guess only costs some runs, and fewer still once there will be a panel anyway.
	guessLevel       = 0.1
	deeperGuessLevel = 0.15
	splitLevel       = 0.05
)

// learnedPlan finds classes from features, and tunes each.
//
// It first guesses: instances that like different things, by a survey and the
// runs made so far, get searches of their own, which breed specialists. A panel
// then runs all specialists side by side, and the cuts are chosen for what they
// gain there. Last, each class must win a duel on new runs. Where no guess finds
// a difference, the scout keeps the rest of the budget.
type learnedPlan struct {
	*team
	columns   cut.Columns
	maxRows   int
	stage     int
	nextGuess float64
	guessed   *split.Node
	panel     *panel
	tree      *split.Node // a class is named by its configuration's place in the panel
	duels     map[int]*duel
	list      []split.Rule // of the proven classes; nil until there are two
}

func newLearnedPlan(j *job) *learnedPlan {
	p := &learnedPlan{team: newTeam(j), maxRows: cmp.Or(j.MaxRows, defaultMaxRows), duels: map[int]*duel{}}
	for _, f := range j.Features {
		p.columns = append(p.columns, cut.Column(f))
	}
	return p
}

func (p *learnedPlan) next(id, left int) (Trial, bool) { return p.step(id, left, p.advance) }

func (p *learnedPlan) advance(forced bool) bool {
	if p.stage == finishing {
		return false
	}
	p.blockLimit = max(smallestBlock, int(guessEvery*float64(p.total))/min(p.Instances, instancesPerGuess))
	switch {
	case p.progress() >= learningUntil:
		p.finish()
	case p.stage == scouting && (forced || p.progress() >= surveyAt):
		p.survey()
	case p.stage == surveying && p.exams.finished():
		p.guessed = p.grow(nil, p.scaleFree(p.panel.sittings), split.Policy, guessLevel, deeperGuessLevel)
		p.panel, p.stage = nil, searching
		p.guess()
	case p.stage == searching && p.nextGuess < panelAt-guessEvery/2 && (forced || p.progress() >= p.nextGuess):
		p.guess()
	case p.stage == searching && (forced || p.progress() >= panelAt):
		p.examine()
	case p.stage == examining && p.exams.finished():
		p.chooseCuts()
		p.duel()
	case p.stage == duelling && p.exams.finished():
		p.duel()
	default:
		return false
	}
	return true
}

func (p *learnedPlan) grow(tree *split.Node, rows [][]float64, criterion split.Criterion, level, deeper float64) *split.Node {
	// Leaves in different branches may turn out to be one class, so a few more are grown than there may be rows.
	leaves := min(p.maxRows+2, max(p.total/runsPerLeaf, 3))
	grower := split.Grower{Columns: p.columns, Rows: rows, Criterion: criterion, Leaves: leaves, Level: level, Deeper: deeper, Random: p.rng}
	if p.stage < examining {
		grower.Smallest = p.Instances / 10 // a guess that chips at the edges would scatter the budget
	}
	return grower.Grow(cmp.Or(tree, &split.Node{Instances: p.allInstances()}))
}

func (p *learnedPlan) examine() {
	leaders := p.leaders()
	if len(p.members) == 0 || len(leaders) == 1 {
		p.finish()
		return
	}
	// Where a new seed gives nothing new, only other instances are new evidence for the duels.
	keptBack := 0.0
	if p.Deterministic {
		keptBack = 0.4
	}
	const fewestSittings = 48
	sittings := min(int(panelBudget*float64(p.total))/len(leaders), max(p.Instances, fewestSittings))
	p.panel, p.stage = p.convene(leaders, sittings, keptBack), examining
}

// chooseCuts grows two trees and keeps the one that does better on the panel. That for
// the panel's own gains aims at what matters; that for tastes has all runs behind it.
func (p *learnedPlan) chooseCuts() {
	p.score(p.panel)
	byGain := p.settle(p.grow(nil, p.panel.losses, split.Policy, splitLevel, splitLevel))
	byTaste := p.settle(p.grow(nil, p.tastes(), split.Slopes, splitLevel, splitLevel))
	// The first was fitted to the very losses that judge it, so it must lead by a clear margin.
	const margin = 2
	p.tree, p.stage = byTaste, duelling
	if p.panelLoss(byGain)+margin < p.panelLoss(byTaste) {
		p.tree = byGain
	}
}

// settle gives each leaf its best configuration, merges the classes that barely differ, and adjusts the cuts to those left.
func (p *learnedPlan) settle(tree *split.Node) *split.Node {
	p.tree = tree
	for range 2 {
		for _, leaf := range tree.Leaves() {
			leaf.Class = p.panel.ranked(leaf.Instances)[0]
		}
		p.mergeWeak()
		tree.Refine(p.columns, p.panel.losses)
	}
	p.mergeWeak()
	return tree
}

// panelLoss charges each row as much as a typical loss on one instance, and each cut its oddity.
func (p *learnedPlan) panelLoss(tree *split.Node) float64 {
	total := float64(len(tree.List(p.columns))) + tree.Oddity()
	for _, leaf := range tree.Leaves() {
		for _, i := range leaf.Instances {
			if row := p.panel.losses[i]; row != nil {
				total += row[leaf.Class]
			}
		}
	}
	return total
}

// finish keeps the classes that have won their duels, and gives them the rest of the budget.
func (p *learnedPlan) finish() {
	p.exams.abandon()
	p.stage, p.blockLimit = finishing, 0
	if p.tree != nil {
		p.mergeUnproven()
	}
	switch {
	case len(p.members) == 0:
	case p.tree == nil:
		p.divide([]brief{{instances: p.allInstances(), start: p.leaders()}}, false)
	default:
		p.list = p.tree.List(p.columns)
		var briefs []brief
		for row, rule := range p.list {
			if p.firstRow(rule.Class) == row {
				instances := p.tree.Members(rule.Class)
				start := append(p.panel.favourites(instances), p.mainMember(instances).row().Best.Config)
				briefs = append(briefs, brief{class: row, instances: instances, start: start})
				p.announce(row, rule)
			}
		}
		p.divide(briefs, false)
	}
}

func (p *learnedPlan) firstRow(class int) int {
	return slices.IndexFunc(p.list, func(rule split.Rule) bool { return rule.Class == class })
}

func (p *learnedPlan) rows() []Row {
	switch {
	case p.stage != finishing || len(p.members) == 0:
		return []Row{p.scout.row()}
	case len(p.members) == 1:
		return []Row{p.members[0].row()}
	}
	// Classes whose searches have come to the same configuration are one row.
	tree, answers, firstWith := p.tree.Clone(), map[int]Row{}, map[string]int{}
	for _, class := range p.tree.Classes() {
		answers[class] = p.memberOf[p.tree.Members(class)[0]].row()
		key := answers[class].Best.Config.Key()
		if first, known := firstWith[key]; known {
			tree.Join(class, first)
		} else {
			firstWith[key] = class
		}
	}
	list := p.list
	if len(firstWith) < len(answers) {
		if shorter := tree.List(p.columns); shorter != nil && len(shorter) < len(list) {
			list = shorter
		}
	}
	rows := make([]Row, len(list))
	for place, rule := range list {
		rows[place] = answers[rule.Class]
		rows[place].Class, rows[place].Instances = place, rule.Instances
		for _, c := range rule.When {
			rows[place].When = append(rows[place].When, Condition(c.Condition))
		}
	}
	return rows
}

func (p *learnedPlan) single() Candidate {
	if rows := p.rows(); len(rows) == 1 {
		return rows[0].Best
	}
	return p.bestForAll(p.panel)
}
