# The least that an R script would do with an archive: data.table on one thread reads the stamps and the plate of each
# file, and writes a table of the result's shape. There is no physics.
# Usage: Rscript copy_baseline.R OUT_FOLDER FILE...
suppressPackageStartupMessages(library(data.table))
setDTthreads(1)

copy_site <- function(input, folder) {
  rows <- fread(input, select = c("TIMESTAMP_START", "TIMESTAMP_END", "G_1_1_1"), na.strings = "-9999",
                integer64 = "double")
  setnames(rows, "G_1_1_1", "G0")
  set(rows, j = "G0", value = round(1.618034 * rows$G0, 3))
  set(rows, j = "G0_QC", value = 0L)
  fwrite(rows, file.path(folder, basename(input)), scipen = 20)
}

arguments <- commandArgs(trailingOnly = TRUE)
dir.create(arguments[1], showWarnings = FALSE)
invisible(lapply(arguments[-1], copy_site, folder = arguments[1]))
