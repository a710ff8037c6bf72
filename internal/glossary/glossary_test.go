package glossary

import (
	"slices"
	"testing"

	"github.com/matscale/matscale/internal/words"
)

func TestASpellingHasOneMeaning(t *testing.T) {
	seen := map[string]string{}
	for _, term := range Terms() {
		for _, s := range term.Spellings {
			if other, taken := seen[s]; taken {
				t.Errorf("%q spells both %s and %s", s, other, term.Name)
			}
			seen[s] = term.Name
		}
	}
}

func TestTermsAreFoundAsWholeWordsAndNotAsKeys(t *testing.T) {
	for text, want := range map[string][]string{
		"Rounds of MWUfull reach 3R":        {"R", "round", "MWUfull"},
		"[truncation] around the boxer":     {"truncation"},
		words.Keyed("Press `f`, or [x]"):    nil,
		words.Keyed("Press `x` to lower f"): {"f"},
	} {
		var got []string
		for _, term := range In(text, func(s string) string { return s }) {
			got = append(got, term.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q uses %v, not %v", text, got, want)
		}
	}
	if at := term("box", "box|boxes", "").Index("Two boxes, a box"); at != 4 {
		t.Errorf("the first use is at %d", at)
	}
}
