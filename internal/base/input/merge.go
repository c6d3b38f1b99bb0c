package input

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// maxMerged bounds the keys that a small file can have copied by merging one mapping many times.
const maxMerged = 1_000_000

// merger writes out YAML's merge key, <<, so that no reader needs to know it.
type merger struct {
	file   string
	copied int
}

func isMerge(key *yaml.Node) bool { return key.ShortTag() == "!!merge" }

// expand works in the order of the file, so an anchor is done before its aliases.
func (m *merger) expand(node *yaml.Node) error {
	for _, inner := range node.Content {
		if err := m.expand(inner); err != nil {
			return err
		}
	}
	if node.Kind != yaml.MappingNode || !slices.ContainsFunc(node.Content, isMerge) {
		return nil
	}
	has := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		has[pair[0].Value] = true
	}
	var content []*yaml.Node
	for pair := range slices.Chunk(node.Content, 2) {
		if !isMerge(pair[0]) {
			content = append(content, pair...)
			continue
		}
		sources := pair[1:]
		if list := Resolve(pair[1]); list.Kind == yaml.SequenceNode {
			sources = list.Content
		}
		for _, source := range sources {
			if source = Resolve(source); source.Kind != yaml.MappingNode {
				return Errorf(m.file, pair[0].Line, "<< merges a mapping, as in `<<: *name`, or a list of them")
			}
			if m.copied += len(source.Content) / 2; m.copied > maxMerged {
				return Errorf(m.file, pair[0].Line, "<< merges more than the limit of %d keys in all", maxMerged)
			}
			for merged := range slices.Chunk(source.Content, 2) {
				if !has[merged[0].Value] {
					content, has[merged[0].Value] = append(content, merged...), true
				}
			}
		}
	}
	node.Content = content
	return nil
}
