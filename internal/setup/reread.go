package setup

import (
	"context"
	"errors"
	"slices"

	"github.com/matscale/matscale/internal/formats/reading"
)

// Reading tells how the input was read. It is empty for a sample.
type Reading = reading.Account

// PreviewCell is a field of the input, and what became of it.
type PreviewCell = reading.PreviewCell

// Reread is Load for the same input under other options, such as those of Reading.Others. It drops the edits, as
// their rows and columns may mean something else then.
func (s *Setup) Reread(ctx context.Context, o reading.Options) (*Setup, error) {
	if s.source.input == nil {
		return nil, errors.New("this matrix was not read from a file")
	}
	spec := s.Spec
	spec.Read = o
	spec.Read.Progress = nil // the first reader may no longer have the terminal
	spec.Edits = slices.Clip(spec.Edits[:0])
	next, err := loadFrom(ctx, spec, s.source.input)
	if err != nil {
		return nil, err
	}
	return next, next.Pose(ctx)
}

// ReadAs says in a sentence how the input was read. It is empty for a sample.
func (s *Setup) ReadAs() string {
	if s.Reading.Summary == "" {
		return ""
	}
	return "Read as " + s.Reading.Summary + "."
}
