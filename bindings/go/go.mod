module llhc

go 1.24
