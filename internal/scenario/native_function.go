package scenario

import (
	"cmp"

	"racetune/internal/run/program"
)

// readFunction reads a target whose runs a client makes. Its instances are names, which only the client understands.
func (r *nativeReader) readFunction(doc *nativeDocument) {
	f := &doc.Lone
	if line := cmp.Or(f.Command.line, f.programLine(), doc.Families.line(), doc.InstanceList.line, doc.TestList.line); line > 0 {
		r.failf(line, "this does not apply to a function; remove it")
	}
	if doc.Function.value == "" {
		r.failf(doc.Function.line, "give the function a name")
	}
	spec := &program.Spec{Protocol: program.Function, Function: doc.Function.value}
	f.Command.line = doc.Function.line // for messages
	family := Family{Program: spec}
	family.Space, spec.Switches = r.outsideSpace(f, "")
	r.Families, r.Options.Features = []Family{family}, r.existing(doc.Features)
	for _, name := range doc.Instances.texts() {
		r.Train = append(r.Train, Instance{Name: name})
	}
	for _, name := range doc.Test.texts() {
		r.Test = append(r.Test, Instance{Name: name})
	}
	if r.Train == nil && doc.Instances.line > 0 {
		r.failf(doc.Instances.line, "the list of instances is empty; leave it out if the function needs none")
	}
	if r.Train == nil {
		r.withoutInstances()
	}
}

// withoutInstances makes the target one problem by itself.
func (r *nativeReader) withoutInstances() {
	r.Train, r.NoInstances = []Instance{{Name: "none"}}, len(r.Test)+len(r.TestPaths) == 0
}
