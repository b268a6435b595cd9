"""The input files of VPA-2BOX, which ICCAT uses for tunas."""
