package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/matscale/matscale/internal/matrixfile"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
)

func readingFlags(f *pflag.FlagSet, spec *setup.Spec) {
	read := &spec.Read
	flag(f, &read.Format, "format", "", matrixfile.ParseFormat, "read the input as this `KIND`: "+strings.Join(matrixfile.FormatNames()[1:], ", "))
	flag(f, &read.Decimal, "decimal", "", matrixfile.ParseDecimal, "the decimal `MARK`: point or comma")
	f.StringVar(&read.Encoding, "encoding", "", "the `NAME` of the text's character set, such as windows-1250")
	f.StringVar(&read.Sheet, "sheet", "", "the `NAME` of the worksheet, or of the array in an .npz")
	f.StringVar(&read.Range, "range", "", "read only this `BLOCK` of a table, such as B2:G7")
	f.BoolVar(&read.Symmetric, "symmetric", false, "the input is one triangle: mirror it")
	listFlag(f, &spec.Edits, "set", setup.ParseEdit, "make an `EDIT`: 3,5=0 for a cell, r3=2 or c5=2 for a target (repeatable)")
}

func normFlag(f *pflag.FlagSet, spec *setup.Spec, usage string) {
	flag(f, &spec.Norm, "norm", "", words.ParsePositive, usage)
}

func problemFlags(f *pflag.FlagSet, spec *setup.Spec) {
	f.StringVar(&spec.Rows, "rows", "", "row `TARGETS`: a file, or a list such as 3,1 (default 1 each)")
	f.StringVar(&spec.Cols, "cols", "", "column `TARGETS` (default: the rows' total, shared evenly)")
	f.BoolVar(&spec.Read.Margins, "margins", false, "the table's last column and last row are the targets")
	flag(f, &spec.Rescale, "rescale", "", setup.ParseSide, "bring this `SIDE`'s total to the other's, sparing what --set fixes: rows or cols")
	normFlag(f, spec, "make the `P`-norms meet the targets, keeping signs")
	flag(f, &spec.Kernel, "kernel", "", words.ParsePositive, "the input is a cost: scale exp(-cost/`REG`)")
	f.BoolVar(&spec.DropEmpty, "drop-empty", false, "leave out empty rows and columns, keeping the numbering")
	flag(f, &spec.MinNonzeros, "min-nonzeros", "", words.ParseWhole(0), "leave out rows and columns with fewer than `K` entries")
	readingFlags(f, spec)
}

func oneInput(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one INPUT (a path, - for standard input, or sample:NAME), not %d", len(args))
	}
	return nil
}
