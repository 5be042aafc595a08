"""Changing many people at once, the groups of departments, and the order of lists."""

import contextlib
import itertools
import sqlite3

import harness
from door_site import DoorSiteTest, held


class ManyPeopleTest(DoorSiteTest):
    teams = itertools.count(1)

    def team(self, names):
        """Adds a department. Gives its name, and its people in that order."""
        name = f"Team {next(self.teams)}"
        rows = [f"{number},{person},0{number},{name}"
                for number, person in zip(self.cards(len(names)), names)]
        self.server.post("/roster", "\n".join(["Card,Name,ID,Department", *rows]).encode())
        return name, self.server.items("/people", department=name, sort="key")

    def group(self, board):
        name = f"Group {board.serial}"
        self.server.post("/groups", {"name": name, "doors": [{"door": board.doors[0]}]})
        return name

    def change(self, **request):
        return self.server.post("/people/changes", request)

    def assertHeld(self, board, people):
        self.server.wait_in_step()
        self.assertEqual(held(board), {(person["cards"][0], 1) for person in people})

    def test_all_that_match_get_a_group_and_some_lose_it(self):
        board = self.board()
        group, (team, people) = self.group(board), self.team(["Sample"] * 30)
        ids = [person["id"] for person in people]
        answer = self.change(all=True, department=team, add_groups=[group], expect=29,
                             **{"except": ids[:1]})
        self.assertEqual(answer["people"], sorted(ids[1:]))
        self.assertEqual(self.server.get("/audit", limit=1)["items"][0]["after"], answer)
        self.assertHeld(board, people[1:])
        self.assertEqual(self.change(people=ids, add_groups=[group])["people"], ids[:1])
        self.server.cli("people", "change-many", "--keys", people[0]["key"], "--keys",
                        people[1]["key"], "--remove-groups", group)
        self.assertHeld(board, people[2:])

    def test_a_fault_changes_nobody(self):
        team, people = self.team(["Sample Early", "Sample Late"])
        self.server.patch(f"/people/{people[1]['id']}", {"from": "2032-01-01"})
        before = self.server.items("/people", department=team)
        everybody = {"all": True, "department": team, "set_department": "Elsewhere"}
        for request, cause in (({**everybody, "to": "2031-06-30"}, "Sample Late"),
                               ({**everybody, "expect": 3}, "2 people"),
                               ({**everybody, "all": False}, "'all'"),
                               ({"all": True}, "what to change"),
                               ({"keys": [people[0]["key"], "X9"], "to": None}, "X9")):
            self.assertIn(cause, self.server.refusal("POST", "/people/changes", request)["message"])
        self.assertEqual(self.server.items("/people", department=team), before)

    def test_a_new_last_day_revives_no_leaver_unless_asked_to(self):
        _, people = self.team(["Sample"] * 2)
        ids = [person["id"] for person in people]
        self.change(people=ids[:1], last_day="2031-01-01")
        answer = self.change(people=ids, last_day="2031-12-31", to="2031-11-30")
        self.assertEqual((answer["people"], answer["left"]), (ids[1:], 1))
        changed = self.server.get(f"/people/{ids[1]}")
        self.assertEqual((changed["last_day"], changed["card_details"][0]["to"]),
                         ("2031-12-31", "2031-11-30"))
        self.assertEqual(self.change(people=ids, last_day=None, status="all")["changed"], 2)

    def test_a_department_carries_groups(self):
        board = self.board()
        group, (team, people) = self.group(board), self.team(["Sample"] * 3)
        self.server.cli("departments", "set-groups", team, "--groups", group)
        self.assertHeld(board, people)
        [path] = self.explain(people[0]["cards"][0], board.doors[0])["paths"]
        self.assertEqual((path["group"], path["by_department"]), (group, True))
        self.assertEqual(self.server.get("/people", group=group)["total"], 3)
        self.assertIn(group.encode(), self.server.get("/people", department=team, format="csv"))
        exported = self.server.get("/roster", department=team)
        self.assertEqual(self.server.post("/roster", exported)["changes"], [])

        ids = [person["id"] for person in people]
        self.assertEqual(self.change(people=ids, remove_groups=[group])["kept_by_department"], 3)
        self.change(people=ids[:1], add_groups=[group])
        self.change(people=ids[:2], set_department=None)
        self.assertHeld(board, [people[0], people[2]])
        self.server.patch(f"/people/{ids[1]}", {"department": team, "groups": []})
        self.assertHeld(board, people)
        newcomer = self.server.post("/people", {"name": "Sample", "department": team,
                                                "cards": self.cards(1)})
        self.assertHeld(board, [*people, newcomer])
        self.server.delete("/departments/" + harness.quote(team))
        self.assertHeld(board, people[:1])

    def test_a_list_of_ids_reads_the_same_however_it_is_written(self):
        _, people = self.team(["Sample"] * 2)
        a, b = (person["key"] for person in people)
        wide = "".join(chr(ord(digit) + 0xFEE0) for digit in a)
        for text, encoding in ((f"{a}\r\n{b}\r\n\r\nX9\r\n{a}", "utf-16"),
                               (f"{a}, {b} X9", "ascii"), (f"{wide}、{b}，X9", "utf-8"),
                               (f"{a},{b}\nX9", "ascii"),
                               (f"{a}\tOne\n{b}\tTwo\nX9\tThree", "ascii"),
                               (f"离职名单\n序号,工号,姓名\n1,{a},甲\n2,{b},乙\n3,X9,丙", "gb18030")):
            self.assertEqual(self.server.post("/people/listed", text.encode(encoding)),
                             {"people": [person["id"] for person in people], "unknown": ["X9"],
                              "left": []}, text)
        unclear = f"{a},{b}\n{b},{b}".encode()
        self.assertEqual(self.server.refusal("POST", "/people/listed", unclear)["field"], "column")
        self.assertEqual(self.server.post("/people/listed?column=2", unclear)["people"],
                         [people[1]["id"]])

        route = "/people/listed/changes?last_day=2031-12-31"
        self.assertIn("X9", self.server.refusal("POST", route, f"{a}\nX9".encode())["message"])
        self.assertEqual(self.server.post(route, f"{a}\n{b}".encode())["changed"], 2)
        self.server.cli("people", "change-listed", "-", "--last-day", "", stdin=a)
        self.assertIsNone(self.server.get(f"/people/{people[0]['id']}")["last_day"])

    def test_names_sort_by_pinyin_and_numbers_by_value_across_pages(self):
        names = ["adam", "Émile", "Room 2", "Room 10", "Zoe", "安样例", "岑样例", "李样例",
                 "李样例", "单样例", "王样例", "闫样例", "曾样例", "张样例"]
        team, _ = self.team(names[1::2] + names[::2])
        for route, sort in itertools.product(("/people", "/cards"), ("name", "department")):
            for descending in (0, 1):
                found = self.server.items(route, department=team, sort=sort, limit=4,
                                          descending=descending)
                self.assertEqual([item["name"] for item in found],
                                 names[::-1] if descending else names)
        first = self.server.get("/people", department=team, limit=4)
        second = self.server.get("/people", department=team, limit=4, after=first["next"])
        self.assertEqual((first["total"], second["total"]), (len(names),) * 2)

    def test_the_order_follows_a_renaming_and_a_new_version_of_the_collation(self):
        team, people = self.team(["Sample A", "Sample B", "Sample C"])
        self.server.patch(f"/people/{people[0]['id']}", {"name": "Sample D"})
        wanted = self.server.items("/people", department=team)
        self.assertEqual([person["name"][-1] for person in wanted], ["B", "C", "D"])
        self.server.stop()
        with contextlib.closing(sqlite3.connect(self.server.data / "gatehouse.db")) as db, db:
            db.execute("UPDATE people SET name_order = x'01'")
            db.execute("UPDATE name_order SET version = 'older'")
        self.server.start()
        self.assertEqual(self.server.items("/people", department=team), wanted)
