"""A company small enough to check by hand. Holding is 0.10 a day for BOARD, 0.05 for STUD.

03-01  BOARD: one order of 40 (packs of 20) for School's 10 today and the clinic's 20 on 03-04.
       Its cost of 60 is shared 15 : 30 : 15, the last for the 10 that no project asked for.
       Held: the clinic's 20 for 3 days (6.00) and the spare 10 for 5 days (5.00).
03-02  STUD (lead time 2): School needs 8 on 03-03. Ordered for 30, it comes a day late.
03-06  The last run, so costs are settled through 03-05.
"""

CLINIC = "<script>alert(1)</script> & <b>clinic</b>"


def live(company):
    company("settings currency=EUR")
    company("add-item BOARD --price 7.30 --order-cost 60 --holding-cost 0.1 --multiple 20 --supplier Mill --rule ww")
    company("add-item STUD --price 2 --order-cost 30 --holding-cost 0.05 --lead-days 2 --rule lfl --unit '$<m>$'")
    company("add-demand BOARD 10 2027-03-01 --project School")
    company(f"add-demand BOARD 20 2027-03-04 --project '{CLINIC}'")
    company("run")
    company.on("03-02")("add-demand STUD 8 2027-03-03 --project School --location site")
    company.run_through("03-06")
    return company
