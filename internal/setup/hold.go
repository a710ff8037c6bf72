package setup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/formats/table"
	"github.com/matscale/matscale/internal/formats/targets"
	"github.com/matscale/matscale/internal/words"
)

// Hold is ROW,COL=VALUE for a cell that is known in advance, or a file of such cells.
type Hold string

func (h Hold) String() string { return string(h) }

func parseHold(text string) (Hold, error) {
	if text == "" || text == "-" {
		return "", errors.New("write ROW,COL=VALUE, or give a file of such triplets")
	}
	return Hold(text), nil
}

func byPlace(a, b targets.Held) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) }

func (src *source) readHeld(ctx context.Context, o reading.Options) error {
	for _, given := range src.input.held {
		held, notes, err := given.Load(ctx, o, src.table)
		src.notes = append(src.notes, notes...)
		if err != nil {
			return message.Errorf("%v: %w", holdFlag, err)
		}
		src.held = append(src.held, held...)
	}
	slices.SortStableFunc(src.held, byPlace)
	src.held = slices.Compact(src.held)
	return nil
}

// Held returns the value at which a cell is held, if it is.
func (s *Setup) Held(i, j int) (value float64, isHeld bool) {
	at, isHeld := slices.BinarySearchFunc(s.source.held, targets.Held{Row: i, Col: j}, byPlace)
	if !isHeld {
		return 0, false
	}
	return s.source.held[at].Value, true
}

// Holds reports whether any cell is held.
func (s *Setup) Holds() bool { return len(s.source.held) > 0 }

// holdCells takes the held cells out of the matrix. Putting their values in the result undoes it.
func holdCells(d *draft) (undo, error) {
	if !d.Holds() {
		return undo{}, nil
	}
	if err := d.checkHeld(); err != nil {
		return undo{}, Usagef("%v: %w", holdFlag, err)
	}
	d.useTable(withCells(d.Table, d.source.held))
	values := map[int]float64{}
	for _, h := range d.source.held {
		if k, stored := d.Table.Find(h.Row, h.Col); stored {
			values[k] = h.Value
		}
	}
	s := d.Setup
	d.leaveOut(func(i, j int) bool {
		_, isHeld := s.Held(i, j)
		return isHeld
	})
	first := d.source.held[0]
	if more := len(d.source.held) - 1; more == 0 {
		d.notef("Held: %s at %g.", d.Cell(first.Row, first.Col), first.Value)
	} else {
		d.notef("Held: %s at %g, and %s more.", d.Cell(first.Row, first.Col), first.Value, words.Count(more))
	}
	return undo{entries: func(plainer scaler) scaler {
		return func(k int, log float64) complex128 {
			if !s.isLeftOut(k) {
				return plainer(k, log)
			}
			if value, isHeld := values[k]; isHeld {
				return complex(value, 0)
			}
			return plainer(k, log)
		}
	}}, nil
}

func (s *Setup) checkHeld() error {
	for k, h := range s.source.held {
		var fault string
		switch {
		case k > 0 && byPlace(s.source.held[k-1], h) == 0:
			fault = fmt.Sprintf("and also at %g", s.source.held[k-1].Value)
		case s.Spec.Round && h.Value != math.Round(h.Value):
			fault = fmt.Sprintf("but %v asks for whole numbers", roundFlag)
		case s.Spec.Kernel != 0 && h.Value < 0:
			fault = "but a transport plan cannot be negative"
		case s.Spec.Kernel != 0 && h.Value > 0 && s.forbids(real(s.At(h.Row, h.Col))):
			fault = "but its cost forbids that route"
		default:
			continue
		}
		return fmt.Errorf("%s is held at %g, %s", s.Cell(h.Row, h.Col), h.Value, fault)
	}
	return nil
}

// withCells returns a table that stores every cell that is held at something other than 0.
func withCells(t *table.Table, held []targets.Held) *table.Table {
	missing := slices.DeleteFunc(slices.Clone(held), func(h targets.Held) bool {
		_, stored := t.Find(h.Row, h.Col)
		return stored || h.Value == 0
	})
	if len(missing) == 0 {
		return t
	}
	wider := *t
	wider.RowStart = slices.Clone(t.RowStart)
	places := make([]int, len(missing))
	for n, h := range missing {
		places[n], _ = t.Find(h.Row, h.Col)
	}
	added := 0
	for i := range wider.RowStart {
		for added < len(missing) && missing[added].Row < i {
			added++
		}
		wider.RowStart[i] += int32(added)
	}
	wider.Col = insertAll(t.Col, places, func(n int) int32 { return int32(missing[n].Col) })
	wider.Real = insertAll(t.Real, places, func(int) float64 { return 0 })
	if t.Imag != nil {
		wider.Imag = insertAll(t.Imag, places, func(int) float64 { return 0 })
	}
	return &wider
}

// insertAll returns a copy of list with item(n) before position places[n]. The places ascend.
func insertAll[T int32 | float64](list []T, places []int, item func(n int) T) []T {
	longer := make([]T, 0, len(list)+len(places))
	from := 0
	for n, place := range places {
		longer = append(append(longer, list[from:place]...), item(n))
		from = place
	}
	return append(longer, list[from:]...)
}

// subtractHeld leaves each line the part of its target that its held cells do not meet.
func subtractHeld(d *draft) (undo, error) {
	if !d.Holds() {
		return undo{}, nil
	}
	for _, side := range []Side{Rows, Cols} {
		lines := d.side(side)
		held, size := d.heldSums(side)
		d.held[side] = held
		for k, target := range lines.targets {
			rest := target - held[k]
			switch {
			case size[k] == 0:
			case math.Abs(rest) <= equalTotals*size[k]:
				lines.targets[k] = 0
			case rest < 0 && d.Spec.Nearest == side:
				d.overdrawn = append(d.overdrawn, Change{Line: k, From: rest})
				lines.targets[k] = 0
			case rest < 0 && !d.Spec.Signed:
				have, want := words.Distinct(d.root(held[k]), d.root(target))
				return undo{}, fmt.Errorf("%w: the held cells of %s come to %s, which is more than its target of %s",
					engine.ErrNotScalable, d.Lines(side, []int{k}), have, want)
			default:
				lines.targets[k] = rest
			}
		}
	}
	return undo{}, nil
}

// heldSums returns what the held cells add to each line, as the engine counts it, and their magnitudes.
func (d *draft) heldSums(side Side) (sums, sizes []float64) {
	sums, sizes = make([]float64, len(d.side(side).on)), make([]float64, len(d.side(side).on))
	magnitudes := d.Magnitudes()
	for _, h := range d.source.held {
		k, part := ofSide(side, h.Row, h.Col), h.Value
		if magnitudes {
			part = math.Pow(math.Abs(part), d.Power())
		}
		sums[k] += part
		sizes[k] += math.Abs(part)
	}
	return sums, sizes
}

// HeldIn returns what the held cells add to a line, as the engine counts it.
func (s *Setup) HeldIn(side Side, k int) float64 {
	if s.held[side] == nil {
		return 0
	}
	return s.held[side][k]
}
