package setup

import (
	"strings"

	"github.com/matscale/matscale/internal/formats"
	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
	"github.com/matscale/matscale/internal/words"
)

// FlagName is the name of a flag. In a message it prints with its dashes.
type FlagName string

func (n FlagName) String() string { return "--" + string(n) }

// The flags that code refers to. The others are named in their row of the table.
const (
	NormFlag        FlagName = "norm"
	SignedFlag      FlagName = "signed"
	rowsFlag        FlagName = "rows"
	colsFlag        FlagName = "cols"
	marginsFlag     FlagName = "margins"
	kernelFlag      FlagName = "kernel"
	minNonzerosFlag FlagName = "min-nonzeros"
	rangeFlag       FlagName = "range"
	columnsFlag     FlagName = "columns"
	separatorFlag   FlagName = "separator"
	setFlag         FlagName = "set"

	dropEmptyFlag       FlagName = "drop-empty"
	hicFlag             FlagName = "hic"
	binsFlag            FlagName = "bins"
	ignoreDiagonalsFlag FlagName = "ignore-diagonals"
	madMaxFlag          FlagName = "mad-max"
	cisOnlyFlag         FlagName = "cis-only"
	rescaleFlag         FlagName = "rescale"
	nearestFlag         FlagName = "nearest"
	holdFlag            FlagName = "hold"
	roundFlag           FlagName = "round"
)

// Flags returns the flags that fill a Spec, in the order of the help text.
func Flags() []Flag {
	return []Flag{
		{
			Name: rowsFlag, stage: posing, option: message.Targets,
			Usage:   "row `TARGETS`: a file, FILE:COLUMN, a list such as 3,NA,1, or free (default 1 each)",
			binding: text(func(s *Spec) *string { return &s.Rows }),
		},
		{
			Name: colsFlag, stage: posing, option: message.Targets,
			Usage:   "column `TARGETS` (default: the rows' total, shared evenly)",
			binding: text(func(s *Spec) *string { return &s.Cols }),
		},
		{
			Name: marginsFlag, stage: shaping, option: message.Margins,
			Usage:  "the table's last column and last row are the targets",
			Switch: func(s *Spec) *bool { return &s.Read.Margins },
		},
		{
			Name: rescaleFlag, stage: posing,
			Usage: "bring this `SIDE`'s total to the other's, " +
				"sparing what " + setFlag.String() + " fixes: rows or cols",
			Values:  []string{Rows.String(), Cols.String()},
			binding: value(func(s *Spec) *Side { return &s.Rescale }, ParseSide),
		},
		{
			Name: nearestFlag, stage: posing,
			Usage:   "if the targets cannot be met, change this `SIDE`'s as little as possible: rows or cols",
			Values:  []string{Rows.String(), Cols.String()},
			binding: value(func(s *Spec) *Side { return &s.Nearest }, ParseSide),
		},
		{
			Name: holdFlag, stage: posing,
			Usage:   "give `CELLS` their values in advance: ROW,COL=VALUE, or a file of triplets (repeatable)",
			binding: list(func(s *Spec) *[]Hold { return &s.Holds }, parseHold),
		},
		{
			Name: roundFlag, stage: posing,
			Usage:  "round the result to whole numbers, keeping the sums",
			Switch: func(s *Spec) *bool { return &s.Round },
		},
		{
			Name: SignedFlag, stage: posing, option: message.Signed,
			Usage:  "divide negative entries by their factors (GRAS), and allow negative targets",
			Switch: func(s *Spec) *bool { return &s.Signed },
		},
		{
			Name: NormFlag, stage: posing,
			Usage: "make the `P`-norms meet the targets, keeping signs; in solve, inf makes each line's " +
				"largest entry 1",
			binding: value(func(s *Spec) *float64 { return &s.Norm }, parseNorm),
		},
		{
			Name: kernelFlag, stage: posing, option: message.Cost,
			Usage:   "the input is a cost: scale exp(-cost/`REG`)",
			binding: value(func(s *Spec) *float64 { return &s.Kernel }, words.ParsePositive),
		},
		{
			Name: dropEmptyFlag, stage: posing,
			Usage:  "leave out empty rows and columns, keeping the numbering",
			Switch: func(s *Spec) *bool { return &s.DropEmpty },
		},
		{
			Name: minNonzerosFlag, stage: posing,
			Usage:   "leave out rows and columns with fewer than `K` entries",
			binding: optional(func(s *Spec) **int { return &s.MinNonzeros }, words.ParseWhole(0)),
		},
		{
			Name: hicFlag, stage: shaping,
			Usage: "balance a Hi-C map as cooler does: mirror it, with --ignore-diagonals 2 --min-nonzeros 10 " +
				"--mad-max 5",
			Switch: func(s *Spec) *bool { return &s.HiC },
		},
		{
			Name: binsFlag, stage: shaping,
			Usage:   "take the shape, labels and chromosomes from this BED `FILE`",
			binding: text(func(s *Spec) *string { return &s.Bins }),
		},
		{
			Name: ignoreDiagonalsFlag, stage: posing,
			Usage:   "leave the first `K` diagonals out of the sums; 1 is the main one",
			binding: optional(func(s *Spec) **int { return &s.IgnoreDiagonals }, words.ParseWhole(0)),
		},
		{
			Name: madMaxFlag, stage: posing,
			Usage:   "leave out lines whose log sum is over `Z` median deviations below the median",
			binding: optional(func(s *Spec) **float64 { return &s.MadMax }, words.ParseNonNegative),
		},
		{
			Name: cisOnlyFlag, stage: posing,
			Usage:  "leave the entries between chromosomes out of the sums",
			Switch: func(s *Spec) *bool { return &s.CisOnly },
		},
		{
			Name: "format", stage: decoding, option: message.Format, ForAnyMatrix: true,
			Usage:   "read the input as this `KIND`: " + strings.Join(formats.Names()[1:], ", "),
			Values:  formats.Names(),
			binding: value(func(s *Spec) *reading.Format { return &s.Read.Format }, formats.ParseFormat),
		},
		{
			Name: columnsFlag, stage: decoding, option: message.Columns, ForAnyMatrix: true,
			Usage:   "a long form's `ROW,COL,VALUE`, by heading or letter; + joins labels, and no VALUE counts lines",
			binding: text(func(s *Spec) *string { return &s.Read.Columns }),
		},
		{
			Name: separatorFlag, stage: decoding, option: message.Separator, ForAnyMatrix: true,
			Usage:   "the `SIGN` between fields: " + strings.Join(reading.SeparatorNames(), ", ") + " or a character",
			Values:  reading.SeparatorNames(),
			binding: value(func(s *Spec) *reading.Separator { return &s.Read.Separator }, reading.ParseSeparator),
		},
		{
			Name: "decimal", stage: decoding, option: message.Decimal, ForAnyMatrix: true,
			Usage:   "the decimal `MARK`: point or comma",
			Values:  numeral.MarkNames()[1:],
			binding: value(func(s *Spec) *numeral.Mark { return &s.Read.Decimal }, formats.ParseDecimal),
		},
		{
			Name: "encoding", stage: decoding, option: message.Encoding, ForAnyMatrix: true,
			Usage:   "the `NAME` of the text's character set, such as windows-1250",
			binding: text(func(s *Spec) *string { return &s.Read.Encoding }),
		},
		{
			Name: "sheet", stage: decoding, option: message.Sheet, ForAnyMatrix: true,
			Usage:   "the `NAME` of the worksheet, the array in an .npz, or the Octave variable",
			binding: text(func(s *Spec) *string { return &s.Read.Sheet }),
		},
		{
			Name: rangeFlag, stage: decoding, option: message.Range, ForAnyMatrix: true,
			Usage:   "read only this `BLOCK` of a table, such as B2:G7",
			binding: text(func(s *Spec) *string { return &s.Read.Range }),
		},
		{
			Name: "symmetric", stage: shaping, option: message.Symmetric, ForAnyMatrix: true,
			Usage:  "the input is one triangle: mirror it",
			Switch: func(s *Spec) *bool { return &s.Read.Symmetric },
		},
		{
			Name: setFlag, stage: editing, ForAnyMatrix: true,
			Usage:   "make an `EDIT`: 3,5=0 for a cell, r3=2 or c5=2 for a target (repeatable)",
			binding: list(func(s *Spec) *[]Edit { return &s.Edits }, ParseEdit),
		},
	}
}
