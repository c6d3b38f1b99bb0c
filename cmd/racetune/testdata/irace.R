# Fails unless the arguments after the first name all of irace's settings. Then, in each folder
# below the first, runs tuning/scenario.txt as irace's own command does.
suppressMessages(library(irace))
arguments <- commandArgs(trailingOnly = TRUE)

settings <- irace:::.irace.params.def$name
unknown <- setdiff(settings[!startsWith(settings, ".")], arguments[-1L])
if (length(unknown)) stop("racetune does not list ", toString(unknown))

for (folder in list.dirs(arguments[1L], recursive = FALSE)) {
  setwd(folder)
  irace_cmdline(c("--scenario", "tuning/scenario.txt"))
}
