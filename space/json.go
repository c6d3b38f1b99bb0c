package space

import "encoding/json"

// document is a Space as JSON: the arguments of either New or Union.
type document struct {
	Params    []Param  `json:"parameters,omitempty"`
	Forbidden []string `json:"forbidden,omitempty"`
	Families  []Family `json:"families,omitempty"`
}

// MarshalJSON writes all that is needed to build s again.
func (s *Space) MarshalJSON() ([]byte, error) {
	if s.families != nil {
		return json.Marshal(document{Families: s.families})
	}
	return json.Marshal(document{Params: s.Params(), Forbidden: s.forbidden})
}

// UnmarshalJSON reads what MarshalJSON wrote, and checks it as [New] does.
func (s *Space) UnmarshalJSON(data []byte) error {
	var doc document
	err := json.Unmarshal(data, &doc)
	if err != nil {
		return err
	}
	var built *Space
	if len(doc.Families) > 0 {
		built, err = Union(doc.Families...)
	} else {
		built, err = New(doc.Params, doc.Forbidden...)
	}
	if err == nil {
		*s = *built
	}
	return err
}
