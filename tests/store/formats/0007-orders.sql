-- A generated company in format 0007, written by release 1.1.0. Never edit it: later releases must open it as it is.
-- Each item has a supplier of its own, and is named for what happened to its first order:
--   UNSENT, SENT, BYHAND   not sent; mailed; placed by hand
--   REVISED, CHANGED       mailed and changed; the revision was mailed, or not yet
--   CANCELLED, UNTOLD      mailed and cancelled; the supplier was told, or not yet
--   DOUBT, DOUBTCHANGED    the mail server never answered; the second was changed after that
--   MOVED, MOVEDUNSENT     moved to another day: off a mailed delivery, with both mailed again; before any mail
--   PARTMOVED, OVERDUE     a part came; the rest was moved to another delivery, or is still awaited
--   SHORT, RETURNED        closed short; received, and partly returned
--   FREE, UNFREE           freight was free; the second was then cut below the limit
--   ASSUMED                never sent, and assumed received
--   IMPORTED, ENTERED      from a file, which later moved one; from add-order
PRAGMA journal_mode = WAL;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0007');
CREATE TABLE answers (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	request TEXT NOT NULL, 
	answer TEXT NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_answers PRIMARY KEY (id), 
	CONSTRAINT uq_answers_user_id_key UNIQUE (user_id, "key"), 
	CONSTRAINT fk_answers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "answers" VALUES(1,2,'200651a8b2d5912f692db89468a7d47d86a3ed6844f48f1b15f2be1d9c9a7e5e','b8f9a89aac6234c3c9be33733189447f6013ba39f6b8089a6208184b3f8603d7','{"ref":"PD-000046","item":"SKRUV","quantity":"50","due":"2027-03-25","project":"Skolan","location":"norr","on_time":true,"expected":"2027-03-25","warnings":[]}','2026-12-24T11:01:25+00:00');
CREATE TABLE attempts (
	id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_attempts PRIMARY KEY (id)
);
CREATE TABLE books (
	id INTEGER NOT NULL, 
	open_day INTEGER, 
	last_run_day INTEGER, 
	last_run_id BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	last_ref_number BIGINT NOT NULL, 
	planned_with TEXT NOT NULL, 
	running_costs TEXT NOT NULL, last_entry_day INTEGER, 
	CONSTRAINT pk_books PRIMARY KEY (id), 
	CONSTRAINT ck_books_one_row CHECK (id = 1)
);
INSERT INTO "books" VALUES(1,740052,740052,13,740051,46,'planner 1.1.0, holidays 0.111','[2255000000000000000000000000000000, 80821917808219178083000000000, 9589041095890410959000000000]',740041);
CREATE TABLE changes (
	id INTEGER NOT NULL, 
	user_name TEXT NOT NULL, 
	at TEXT NOT NULL, 
	what TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	CONSTRAINT pk_changes PRIMARY KEY (id)
);
INSERT INTO "changes" VALUES(1,'platschef','2026-12-24T11:01:25+00:00','asked for','demand PD-000046');
INSERT INTO "changes" VALUES(2,'inkop','2026-12-24T11:01:26+00:00','set the password of','user inkop');
CREATE TABLE credentials (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	expires_at TEXT, 
	CONSTRAINT pk_credentials PRIMARY KEY (id), 
	CONSTRAINT uq_credentials_digest UNIQUE (digest), 
	CONSTRAINT fk_credentials_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "credentials" VALUES(2,2,'link','0badabb64ce860fd7c31da827f03eabf6790e756c26892b5c27b03d8d45bafde','2026-12-24T11:01:21+00:00','2026-12-26T11:01:21+00:00');
INSERT INTO "credentials" VALUES(3,3,'link','10c54db400a1b49baac81a3b99ac9f2792ec12a34ae0bfaf71cfe31d38932d7f','2026-12-24T11:01:21+00:00','2026-12-26T11:01:21+00:00');
INSERT INTO "credentials" VALUES(4,4,'link','d783934ee67916e7b86556d011b3f088cc60475d429f06ff1e4b8081f845cf1a','2026-12-24T11:01:21+00:00','2026-12-26T11:01:21+00:00');
INSERT INTO "credentials" VALUES(6,2,'token','eebb9dd158758b99c81294e7898310536383164b5c857e113880ce6584d53ce7','2026-12-24T11:01:21+00:00',NULL);
INSERT INTO "credentials" VALUES(7,1,'token','1b4b2ca0e90d76d299f0e0e801e80c9ba204dc42bb2325be55b3039e219f1968','2026-12-24T11:01:21+00:00',NULL);
INSERT INTO "credentials" VALUES(8,1,'session','0e0565eaa6468eee2e364c386f460a78d6024af4e7a257b57d1b3605f8d3b4b3','2026-12-24T11:01:26+00:00','2026-12-24T23:01:26+00:00');
CREATE TABLE deliveries (
	id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	due INTEGER NOT NULL, 
	cost BIGINT NOT NULL, 
	free_above BIGINT, 
	booked TEXT NOT NULL, 
	has_come BOOLEAN NOT NULL, 
	lines INTEGER NOT NULL, 
	value TEXT NOT NULL, 
	is_unsent BOOLEAN NOT NULL, 
	versions INTEGER NOT NULL, 
	sent TEXT, 
	sent_at TEXT, 
	sent_to TEXT, 
	sending_at TEXT, 
	CONSTRAINT pk_deliveries PRIMARY KEY (id), 
	CONSTRAINT fk_deliveries_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id), 
	CONSTRAINT fk_deliveries_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_deliveries_supplier_id_location_id_due UNIQUE (supplier_id, location_id, due)
);
INSERT INTO "deliveries" VALUES(1,1,2,740056,90000000,2500000000,'[[[2,1,1],90000000]]',0,1,'50000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(2,2,2,740056,90000000,2500000000,'[[[5,1,2],90000000]]',0,1,'50000',0,1,'[[2,40000000]]','2026-12-24T11:01:09+00:00','sent@example.com',NULL);
INSERT INTO "deliveries" VALUES(3,3,2,740056,90000000,2500000000,'[[[8,1,3],90000000]]',0,1,'50000',0,1,'[[3,40000000]]','2026-12-24T11:01:13+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(4,4,2,740056,90000000,2500000000,'[[[11,1,4],84470990],[[60,1,21],5529010]]',0,2,'73250',0,2,'[[4,55000000],[5,15000000]]','2026-12-24T11:01:15+00:00','revised@example.com',NULL);
INSERT INTO "deliveries" VALUES(5,5,2,740056,90000000,2500000000,'[[[14,1,5],90000000]]',0,1,'56250',1,1,'[[6,40000000]]','2026-12-24T11:01:10+00:00','changed@example.com',NULL);
INSERT INTO "deliveries" VALUES(6,6,2,740056,90000000,2500000000,'[]',0,0,'0',0,2,'[]','2026-12-24T11:01:16+00:00','cancelled@example.com',NULL);
INSERT INTO "deliveries" VALUES(7,7,2,740056,90000000,2500000000,'[]',0,0,'0',1,1,'[[8,40000000]]','2026-12-24T11:01:11+00:00','untold@example.com',NULL);
INSERT INTO "deliveries" VALUES(8,8,2,740056,90000000,2500000000,'[[[23,1,8],90000000]]',0,1,'50000',1,0,NULL,NULL,NULL,'2026-12-24T11:01:13+00:00');
INSERT INTO "deliveries" VALUES(9,9,2,740056,90000000,2500000000,'[[[26,1,9],90000000]]',0,1,'60000',1,1,'[[10,40000000]]',NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(10,10,2,740056,90000000,2500000000,'[[[62,1,22],90000000]]',0,1,'4500',0,2,'[[12,15000000]]','2026-12-24T11:01:17+00:00','moved@example.com',NULL);
INSERT INTO "deliveries" VALUES(11,11,2,740056,90000000,2500000000,'[]',0,0,'0',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(12,12,2,740044,90000000,2500000000,'[[[35,1,12],82568807],[[64,1,23],7431193]]',1,1,'4500',0,1,'[[14,40000000],[15,15000000]]','2026-12-24T11:01:12+00:00','partmoved@example.com',NULL);
INSERT INTO "deliveries" VALUES(13,13,2,740044,90000000,2500000000,'[[[38,1,13],90000000]]',0,1,'37500',1,1,'[[16,40000000]]','2026-12-24T11:01:12+00:00','short@example.com',NULL);
INSERT INTO "deliveries" VALUES(14,14,2,740044,90000000,2500000000,'[[[41,1,14],90000000]]',0,1,'50000',0,1,'[[17,40000000]]','2026-12-24T11:01:13+00:00',NULL,NULL);
INSERT INTO "deliveries" VALUES(15,15,2,740056,90000000,2500000000,'[[[44,1,15],0]]',0,1,'330000',0,1,'[[18,300000000]]','2026-12-24T11:01:12+00:00','free@example.com',NULL);
INSERT INTO "deliveries" VALUES(16,16,2,740056,90000000,2500000000,'[[[47,1,16],90000000]]',0,1,'187500',1,1,'[[19,300000000]]','2026-12-24T11:01:13+00:00','unfree@example.com',NULL);
INSERT INTO "deliveries" VALUES(17,17,2,740044,90000000,2500000000,'[[[50,1,17],90000000]]',0,1,'50000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(18,18,2,740044,90000000,2500000000,'[[[53,1,18],90000000]]',0,1,'50000',0,1,'[[21,40000000]]','2026-12-24T11:01:13+00:00','overdue@example.com',NULL);
INSERT INTO "deliveries" VALUES(19,20,2,740057,90000000,2500000000,'[[[67,null,20],90000000]]',0,1,'75000',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(20,19,2,740055,90000000,2500000000,'[]',0,0,'0',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(21,19,2,740059,90000000,2500000000,'[[[68,1,19],90000000]]',0,1,'37500',0,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(22,10,2,740058,90000000,2500000000,'[[[29,1,10],90000000]]',0,1,'50000',0,1,'[[11,40000000]]','2026-12-24T11:01:17+00:00','moved@example.com',NULL);
INSERT INTO "deliveries" VALUES(23,11,2,740055,90000000,2500000000,'[[[32,1,11],90000000]]',0,1,'50000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(24,16,2,740057,90000000,2500000000,'[[[47,1,16],90000000]]',0,1,'187500',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(25,12,2,740057,90000000,2500000000,'[[[35,1,12],90000000]]',0,1,'50000',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(26,13,2,740050,90000000,2500000000,'[[[38,1,13],90000000]]',0,1,'12500',1,0,NULL,NULL,NULL,NULL);
INSERT INTO "deliveries" VALUES(27,19,2,740056,90000000,2500000000,'[[[68,1,19],90000000]]',0,1,'62500',0,0,NULL,NULL,NULL,NULL);
CREATE TABLE "demands" (
	id INTEGER NOT NULL, 
	ref TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	project_id INTEGER, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	note TEXT, 
	is_history BOOLEAN NOT NULL, 
	cancelled BOOLEAN NOT NULL, 
	imported BOOLEAN NOT NULL, 
	known_on INTEGER NOT NULL, 
	first_known_on INTEGER NOT NULL, 
	active_from INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	withdrawn_on INTEGER, 
	active BOOLEAN NOT NULL, 
	issued BIGINT NOT NULL, 
	issued_on INTEGER, 
	on_time BOOLEAN, 
	owed_from INTEGER, 
	their_ref TEXT, 
	source_id INTEGER, 
	task_id INTEGER, 
	days_before BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_demands PRIMARY KEY (id), 
	CONSTRAINT fk_demands_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_demands_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT uq_demands_ref_revision UNIQUE (ref, revision), 
	CONSTRAINT ck_demands_issued_once CHECK (quantity > 0 AND issued >= 0 AND issued <= quantity), 
	CONSTRAINT fk_demands_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_demands_task_id FOREIGN KEY(task_id) REFERENCES tasks (id)
);
INSERT INTO "demands" VALUES(1,'PD-000001',1,2,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(2,'PD-000002',1,3,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(3,'PD-000003',1,5,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(4,'PD-000004',1,6,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(5,'PD-000005',1,8,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(6,'PD-000006',1,9,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(7,'PD-000007',1,11,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(8,'PD-000008',1,12,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:02+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(9,'PD-000009',1,14,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(10,'PD-000010',1,15,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(11,'PD-000011',1,17,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,740042,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(12,'PD-000012',1,18,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(13,'PD-000013',1,20,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,740042,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(14,'PD-000014',1,21,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(15,'PD-000015',1,23,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(16,'PD-000016',1,24,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:03+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(17,'PD-000017',1,26,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(18,'PD-000018',1,27,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(19,'PD-000019',1,29,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(20,'PD-000020',1,30,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(21,'PD-000021',1,32,1,40000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(22,'PD-000022',1,33,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(23,'PD-000023',1,35,1,40000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,15000000,740044,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(24,'PD-000024',1,36,2,25000000,740072,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(25,'PD-000025',1,38,1,40000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,0,40000000,740050,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(26,'PD-000026',1,39,2,25000000,740072,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:04+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(27,'PD-000027',1,41,1,40000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,740045,0,0,740044,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(28,'PD-000028',1,42,2,25000000,740072,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(29,'PD-000029',1,44,1,300000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(30,'PD-000030',1,45,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(31,'PD-000031',1,47,1,300000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(32,'PD-000032',1,48,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(33,'PD-000033',1,50,1,40000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,0,40000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(34,'PD-000034',1,51,2,25000000,740072,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:05+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(35,'PD-000035',1,53,1,40000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:06+00:00',0,NULL,1,10000000,740044,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(36,'PD-000036',1,54,2,25000000,740072,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:06+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(37,'PD-000037',1,56,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:06+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(38,'PD-000038',1,58,2,25000000,740084,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:06+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(39,'PD-000039',1,60,1,15000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:07+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(40,'PD-000040',1,62,1,15000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:07+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(41,'PD-000041',1,64,1,15000000,740044,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:07+00:00',0,NULL,0,15000000,740044,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(42,'PD-000042',1,66,1,500000000,740052,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:07+00:00',0,740049,0,0,NULL,NULL,NULL,NULL,NULL,1,2);
INSERT INTO "demands" VALUES(43,'PD-000043',1,66,1,700000000,740077,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T11:01:07+00:00',0,740049,0,0,NULL,NULL,NULL,NULL,NULL,3,0);
INSERT INTO "demands" VALUES(44,'PD-000044',1,67,1,60000000,740058,NULL,0,0,0,740042,740042,740042,'tester','2026-12-24T11:01:14+00:00',1,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(45,'PD-000045',1,68,1,80000000,740059,NULL,0,0,0,740042,740042,740042,'tester','2026-12-24T11:01:14+00:00',1,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(46,'PD-000011',2,17,1,40000000,740056,NULL,0,1,0,740042,740041,740042,'tester','2026-12-24T11:01:16+00:00',1,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(47,'PD-000013',2,20,1,40000000,740056,NULL,0,1,0,740042,740041,740042,'tester','2026-12-24T11:01:16+00:00',1,NULL,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(48,'PD-000027',2,41,1,32000000,740044,NULL,0,0,0,740045,740041,740045,'tester','2026-12-24T11:01:19+00:00',4,NULL,0,32000000,740045,1,NULL,NULL,NULL,NULL,0);
INSERT INTO "demands" VALUES(49,'PD-000042',2,66,1,500000000,740056,NULL,0,0,0,740049,740041,740049,'tester','2026-12-24T11:01:20+00:00',9,NULL,1,0,NULL,NULL,NULL,NULL,NULL,1,2);
INSERT INTO "demands" VALUES(50,'PD-000043',2,66,1,700000000,740079,NULL,0,0,0,740049,740041,740049,'tester','2026-12-24T11:01:20+00:00',9,NULL,1,0,NULL,NULL,NULL,NULL,NULL,3,0);
INSERT INTO "demands" VALUES(51,'PD-000046',1,66,1,50000000,740065,NULL,0,0,0,740049,740049,740049,'platschef','2026-12-24T11:01:25+00:00',9,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0);
CREATE TABLE dispatches (
	id INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	after_order BIGINT NOT NULL, 
	last_order BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	delivered_at TEXT, 
	error TEXT, 
	recipients TEXT, 
	CONSTRAINT pk_dispatches PRIMARY KEY (id), 
	CONSTRAINT uq_dispatches_channel_day_last_order UNIQUE (channel, day, last_order)
);
CREATE TABLE events (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER, 
	order_id INTEGER, 
	day INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (id), 
	CONSTRAINT fk_events_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_events_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "events" VALUES(1,5,2,740041,'Purchase order DL-000002 sent to sent@example.com','tester','2026-12-24T11:01:09+00:00',1);
INSERT INTO "events" VALUES(2,11,4,740041,'Purchase order DL-000004 sent to revised@example.com','tester','2026-12-24T11:01:10+00:00',1);
INSERT INTO "events" VALUES(3,60,5,740041,'Purchase order DL-000004 sent to revised@example.com','tester','2026-12-24T11:01:10+00:00',1);
INSERT INTO "events" VALUES(4,14,6,740041,'Purchase order DL-000005 sent to changed@example.com','tester','2026-12-24T11:01:10+00:00',1);
INSERT INTO "events" VALUES(5,17,7,740041,'Purchase order DL-000006 sent to cancelled@example.com','tester','2026-12-24T11:01:10+00:00',1);
INSERT INTO "events" VALUES(6,20,8,740041,'Purchase order DL-000007 sent to untold@example.com','tester','2026-12-24T11:01:11+00:00',1);
INSERT INTO "events" VALUES(7,29,11,740041,'Purchase order DL-000010 sent to moved@example.com','tester','2026-12-24T11:01:11+00:00',1);
INSERT INTO "events" VALUES(8,62,12,740041,'Purchase order DL-000010 sent to moved@example.com','tester','2026-12-24T11:01:11+00:00',1);
INSERT INTO "events" VALUES(9,35,14,740041,'Purchase order DL-000012 sent to partmoved@example.com','tester','2026-12-24T11:01:12+00:00',1);
INSERT INTO "events" VALUES(10,64,15,740041,'Purchase order DL-000012 sent to partmoved@example.com','tester','2026-12-24T11:01:12+00:00',1);
INSERT INTO "events" VALUES(11,38,16,740041,'Purchase order DL-000013 sent to short@example.com','tester','2026-12-24T11:01:12+00:00',1);
INSERT INTO "events" VALUES(12,44,18,740041,'Purchase order DL-000015 sent to free@example.com','tester','2026-12-24T11:01:12+00:00',1);
INSERT INTO "events" VALUES(13,47,19,740041,'Purchase order DL-000016 sent to unfree@example.com','tester','2026-12-24T11:01:13+00:00',1);
INSERT INTO "events" VALUES(14,53,21,740041,'Purchase order DL-000018 sent to overdue@example.com','tester','2026-12-24T11:01:13+00:00',1);
INSERT INTO "events" VALUES(15,8,3,740041,'Purchase order DL-000003 placed by hand','tester','2026-12-24T11:01:13+00:00',1);
INSERT INTO "events" VALUES(16,41,17,740041,'Purchase order DL-000014 placed by hand','tester','2026-12-24T11:01:13+00:00',1);
INSERT INTO "events" VALUES(17,67,23,740042,'PL-000023 entered: 60 due 2027-03-17','tester','2026-12-24T11:01:14+00:00',1);
INSERT INTO "events" VALUES(18,68,24,740042,'PL-000024 imported: 50 due 2027-03-15','tester','2026-12-24T11:01:14+00:00',1);
INSERT INTO "events" VALUES(19,68,25,740042,'PL-000025 imported: 30 due 2027-03-19','tester','2026-12-24T11:01:14+00:00',1);
INSERT INTO "events" VALUES(20,11,4,740042,'PL-000004 changed from 40 due 2027-03-16 to 55 due 2027-03-16','tester','2026-12-24T11:01:15+00:00',1);
INSERT INTO "events" VALUES(21,11,4,740042,'Revision 1 of purchase order DL-000004 sent to revised@example.com','tester','2026-12-24T11:01:15+00:00',1);
INSERT INTO "events" VALUES(22,60,5,740042,'Revision 1 of purchase order DL-000004 sent to revised@example.com','tester','2026-12-24T11:01:15+00:00',1);
INSERT INTO "events" VALUES(23,14,6,740042,'PL-000006 changed from 40 due 2027-03-16 to 45 due 2027-03-16','tester','2026-12-24T11:01:15+00:00',1);
INSERT INTO "events" VALUES(24,26,10,740042,'PL-000010 changed from 40 due 2027-03-16 to 48 due 2027-03-16','tester','2026-12-24T11:01:16+00:00',1);
INSERT INTO "events" VALUES(25,17,7,740042,'PL-000007 cancelled','tester','2026-12-24T11:01:16+00:00',1);
INSERT INTO "events" VALUES(26,20,8,740042,'PL-000008 cancelled','tester','2026-12-24T11:01:16+00:00',1);
INSERT INTO "events" VALUES(27,29,11,740042,'PL-000011 changed from 40 due 2027-03-16 to 40 due 2027-03-18','tester','2026-12-24T11:01:17+00:00',1);
INSERT INTO "events" VALUES(28,62,12,740042,'Revision 1 of purchase order DL-000010 sent to moved@example.com','tester','2026-12-24T11:01:17+00:00',1);
INSERT INTO "events" VALUES(29,29,11,740042,'Purchase order DL-000022 sent to moved@example.com','tester','2026-12-24T11:01:17+00:00',1);
INSERT INTO "events" VALUES(30,32,13,740042,'PL-000013 changed from 40 due 2027-03-16 to 40 due 2027-03-15','tester','2026-12-24T11:01:17+00:00',1);
INSERT INTO "events" VALUES(31,47,19,740042,'PL-000019 changed from 300 due 2027-03-16 to 150 due 2027-03-16','tester','2026-12-24T11:01:18+00:00',1);
INSERT INTO "events" VALUES(32,35,14,740044,'PL-000014 received: 15 of 40, 25 still to come','tester','2026-12-24T11:01:18+00:00',4);
INSERT INTO "events" VALUES(33,64,15,740044,'PL-000015 received: 15 of 15','tester','2026-12-24T11:01:18+00:00',4);
INSERT INTO "events" VALUES(34,38,16,740044,'PL-000016 received: 30 of 40, closed short','tester','2026-12-24T11:01:18+00:00',4);
INSERT INTO "events" VALUES(35,41,17,740044,'PL-000017 received: 40 of 40','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(36,53,21,740044,'PL-000021 received: 10 of 40, 30 still to come','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(37,35,14,740045,'PL-000014 changed from 40 due 2027-03-04 to 40 due 2027-03-17','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(38,41,17,740045,'PL-000017 returned: 8','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(39,65,NULL,740045,'stock counted: 140','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(40,65,NULL,740045,'20 transferred from main to norr','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(41,66,NULL,740045,'20 transferred from main to norr','tester','2026-12-24T11:01:19+00:00',4);
INSERT INTO "events" VALUES(42,68,24,740049,'PL-000024 changed from 50 due 2027-03-15 to 50 due 2027-03-16','tester','2026-12-24T11:01:20+00:00',9);
CREATE TABLE imports (
	id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	CONSTRAINT pk_imports PRIMARY KEY (id), 
	CONSTRAINT uq_imports_kind_fingerprint UNIQUE (kind, fingerprint)
);
CREATE TABLE items (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, words TEXT, 
	CONSTRAINT pk_items PRIMARY KEY (id), 
	CONSTRAINT uq_items_key UNIQUE ("key")
);
INSERT INTO "items" VALUES(1,'UNSENT','unsent','','st','unsent');
INSERT INTO "items" VALUES(2,'SENT','sent','','st','sent');
INSERT INTO "items" VALUES(3,'BYHAND','byhand','','st','byhand');
INSERT INTO "items" VALUES(4,'REVISED','revised','','st','revised');
INSERT INTO "items" VALUES(5,'CHANGED','changed','','st','changed');
INSERT INTO "items" VALUES(6,'CANCELLED','cancelled','','st','cancelled');
INSERT INTO "items" VALUES(7,'UNTOLD','untold','','st','untold');
INSERT INTO "items" VALUES(8,'DOUBT','doubt','','st','doubt');
INSERT INTO "items" VALUES(9,'DOUBTCHANGED','doubtchanged','','st','doubtchanged');
INSERT INTO "items" VALUES(10,'MOVED','moved','','st','moved');
INSERT INTO "items" VALUES(11,'MOVEDUNSENT','movedunsent','','st','movedunsent');
INSERT INTO "items" VALUES(12,'PARTMOVED','partmoved','','st','partmoved');
INSERT INTO "items" VALUES(13,'SHORT','short','','st','short');
INSERT INTO "items" VALUES(14,'RETURNED','returned','','st','returned');
INSERT INTO "items" VALUES(15,'FREE','free','','st','free');
INSERT INTO "items" VALUES(16,'UNFREE','unfree','','st','unfree');
INSERT INTO "items" VALUES(17,'ASSUMED','assumed','','st','assumed');
INSERT INTO "items" VALUES(18,'OVERDUE','overdue','','st','overdue');
INSERT INTO "items" VALUES(19,'IMPORTED','imported','','st','imported');
INSERT INTO "items" VALUES(20,'ENTERED','entered','','st','entered');
INSERT INTO "items" VALUES(21,'REVISED-2','revised-2','','','revised-2');
INSERT INTO "items" VALUES(22,'MOVED-2','moved-2','','','moved-2');
INSERT INTO "items" VALUES(23,'PARTMOVED-2','partmoved-2','','','partmoved-2');
INSERT INTO "items" VALUES(24,'SKRUV','skruv','','','skruv');
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, address TEXT, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main',NULL);
INSERT INTO "locations" VALUES(2,'norr','norr','Skolvägen 2');
INSERT INTO "locations" VALUES(3,'syd','syd',NULL);
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	order_id INTEGER, 
	demand_id INTEGER, happened_on INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT fk_movements_demand_id FOREIGN KEY(demand_id) REFERENCES demands (id), 
	CONSTRAINT fk_movements_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_movements_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "movements" VALUES(1,65,740043,'assumed receipt',100000000,22,NULL,NULL);
INSERT INTO "movements" VALUES(2,35,740044,'receipt',15000000,14,NULL,NULL);
INSERT INTO "movements" VALUES(3,64,740044,'receipt',15000000,15,NULL,NULL);
INSERT INTO "movements" VALUES(4,38,740044,'receipt',30000000,16,NULL,NULL);
INSERT INTO "movements" VALUES(5,41,740044,'receipt',40000000,17,NULL,NULL);
INSERT INTO "movements" VALUES(6,53,740044,'receipt',10000000,21,NULL,NULL);
INSERT INTO "movements" VALUES(7,35,740044,'issue',-15000000,NULL,23,NULL);
INSERT INTO "movements" VALUES(8,41,740044,'issue',-40000000,NULL,27,NULL);
INSERT INTO "movements" VALUES(9,41,740045,'return',40000000,NULL,27,NULL);
INSERT INTO "movements" VALUES(10,41,740045,'issue',-32000000,NULL,48,NULL);
INSERT INTO "movements" VALUES(11,41,740045,'supplier return',-8000000,17,NULL,740045);
INSERT INTO "movements" VALUES(12,65,740045,'count',40000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(13,65,740045,'transfer',-20000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(14,66,740045,'transfer',20000000,NULL,NULL,740045);
INSERT INTO "movements" VALUES(15,64,740044,'issue',-15000000,NULL,41,NULL);
INSERT INTO "movements" VALUES(16,38,740044,'issue',-30000000,NULL,25,NULL);
INSERT INTO "movements" VALUES(17,50,740044,'assumed receipt',40000000,20,NULL,NULL);
INSERT INTO "movements" VALUES(18,50,740044,'issue',-40000000,NULL,33,NULL);
INSERT INTO "movements" VALUES(19,53,740044,'issue',-10000000,NULL,35,NULL);
INSERT INTO "movements" VALUES(20,38,740050,'assumed receipt',10000000,27,NULL,NULL);
INSERT INTO "movements" VALUES(21,38,740050,'issue',-10000000,NULL,25,NULL);
CREATE TABLE "orders" (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	sequence INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	run_id INTEGER, 
	ordered_on INTEGER NOT NULL, 
	shares TEXT NOT NULL, 
	late BOOLEAN NOT NULL, 
	ahead BIGINT NOT NULL, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	received BIGINT NOT NULL, 
	received_on INTEGER, 
	receipts TEXT, 
	needs_confirmation BOOLEAN NOT NULL, 
	ref TEXT, 
	imported TEXT, 
	basis TEXT, 
	assumed_on INTEGER, 
	assumed BIGINT DEFAULT '0' NOT NULL, 
	awaited_through INTEGER DEFAULT '0' NOT NULL, 
	doubt TEXT, 
	returned BIGINT DEFAULT '0' NOT NULL, 
	source_id INTEGER, 
	rebate BIGINT DEFAULT '0' NOT NULL, 
	meant_for INTEGER, 
	delivery_id INTEGER, 
	placed_with BIGINT, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT uq_orders_stock_point_id_sequence UNIQUE (stock_point_id, sequence), 
	CONSTRAINT fk_orders_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_orders_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT ck_orders_quantities CHECK (quantity > 0 AND received >= 0), 
	CONSTRAINT fk_orders_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_orders_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id), 
	CONSTRAINT fk_orders_delivery_id FOREIGN KEY(delivery_id) REFERENCES deliveries (id)
);
INSERT INTO "orders" VALUES(1,2,1,1,1,740041,'[[1,40000000]]',0,0,40000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[1,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,1,NULL);
INSERT INTO "orders" VALUES(2,5,1,2,1,740041,'[[1,40000000]]',0,0,40000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[3,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,2,2);
INSERT INTO "orders" VALUES(3,8,1,3,1,740041,'[[1,40000000]]',0,0,40000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[5,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,3,3);
INSERT INTO "orders" VALUES(4,11,1,4,1,740041,'[[1,40000000]]',0,0,55000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[7,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,4,4);
INSERT INTO "orders" VALUES(5,60,1,21,1,740041,'[[1,15000000]]',0,0,15000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":15000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[15000000],"due":740056,"rule_quantity":15000000,"damped":false,"sized_quantity":15000000,"loads":[15000000],"covers":[[39,15000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,4,4);
INSERT INTO "orders" VALUES(6,14,1,5,1,740041,'[[1,40000000]]',0,0,45000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[9,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,5,5);
INSERT INTO "orders" VALUES(7,17,1,6,1,740041,'[[1,40000000]]',0,0,40000000,740056,'cancelled',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[11,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,6,6);
INSERT INTO "orders" VALUES(8,20,1,7,1,740041,'[[1,40000000]]',0,0,40000000,740056,'cancelled',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[13,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,7,7);
INSERT INTO "orders" VALUES(9,23,1,8,1,740041,'[[1,40000000]]',0,0,40000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[15,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,8,NULL);
INSERT INTO "orders" VALUES(10,26,1,9,1,740041,'[[1,40000000]]',0,0,48000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[17,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,9,9);
INSERT INTO "orders" VALUES(11,29,1,10,1,740041,'[[1,40000000]]',0,0,40000000,740058,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[19,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740041,NULL,0,NULL,0,740056,22,22);
INSERT INTO "orders" VALUES(12,62,1,22,1,740041,'[[1,15000000]]',0,0,15000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":15000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[15000000],"due":740056,"rule_quantity":15000000,"damped":false,"sized_quantity":15000000,"loads":[15000000],"covers":[[40,15000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740056,10,10);
INSERT INTO "orders" VALUES(13,32,1,11,1,740041,'[[1,40000000]]',0,0,40000000,740055,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[40000000],"due":740056,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[21,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740041,NULL,0,NULL,0,740056,23,NULL);
INSERT INTO "orders" VALUES(14,35,1,12,1,740041,'[[1,40000000]]',0,0,40000000,740057,'open',15000000,740044,'[[740044,15000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[40000000],"due":740044,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[23,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740044,NULL,0,NULL,0,740044,25,12);
INSERT INTO "orders" VALUES(15,64,1,23,1,740041,'[[1,15000000]]',0,0,15000000,740044,'received',15000000,740044,'[[740044,15000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":15000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[15000000],"due":740044,"rule_quantity":15000000,"damped":false,"sized_quantity":15000000,"loads":[15000000],"covers":[[41,15000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":1,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740044,12,12);
INSERT INTO "orders" VALUES(16,38,1,13,1,740041,'[[1,40000000]]',0,0,40000000,740044,'closed',30000000,740044,'[[740044,30000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[40000000],"due":740044,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[25,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740044,13,13);
INSERT INTO "orders" VALUES(17,41,1,14,1,740041,'[[1,40000000]]',0,0,40000000,740044,'received',40000000,740044,'[[740044,40000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[40000000],"due":740044,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[27,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,8000000,NULL,0,740044,14,14);
INSERT INTO "orders" VALUES(18,44,1,15,1,740041,'[[1,300000000]]',0,0,300000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":300000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[300000000],"due":740056,"rule_quantity":300000000,"damped":false,"sized_quantity":300000000,"loads":[300000000],"covers":[[29,300000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":true}}',NULL,0,740040,NULL,0,NULL,1500000,740056,15,15);
INSERT INTO "orders" VALUES(19,47,1,16,1,740041,'[[1,300000000]]',0,0,150000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":300000000,"safety_stock":0,"open_orders":[],"days":[740056],"needs":[300000000],"due":740056,"rule_quantity":300000000,"damped":false,"sized_quantity":300000000,"loads":[300000000],"covers":[[31,300000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":true}}',NULL,0,740040,NULL,0,NULL,0,740056,16,16);
INSERT INTO "orders" VALUES(20,50,1,17,1,740041,'[[1,40000000]]',0,0,40000000,740044,'received',40000000,740044,NULL,0,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[40000000],"due":740044,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[33,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',740044,40000000,740040,NULL,0,NULL,0,740044,17,NULL);
INSERT INTO "orders" VALUES(21,53,1,18,1,740041,'[[1,40000000]]',0,0,40000000,740044,'open',10000000,740044,'[[740044,10000000,740044]]',1,NULL,NULL,'{"on_hand":0,"demand":40000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[40000000],"due":740044,"rule_quantity":40000000,"damped":false,"sized_quantity":40000000,"loads":[40000000],"covers":[[35,40000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740040,NULL,0,NULL,0,740044,18,18);
INSERT INTO "orders" VALUES(22,65,1,24,1,740041,'[[null,100000000]]',1,0,100000000,740043,'received',100000000,740043,NULL,0,NULL,NULL,'{"on_hand":0,"demand":0,"safety_stock":100000000,"open_orders":[],"days":[740043],"needs":[100000000],"due":740043,"rule_quantity":100000000,"damped":false,"sized_quantity":100000000,"loads":[100000000],"covers":[],"for_safety_stock":100000000}',740043,100000000,740040,NULL,0,NULL,0,NULL,NULL,NULL);
INSERT INTO "orders" VALUES(23,67,1,20,NULL,740042,'[[null,60000000]]',0,0,60000000,740057,'open',0,NULL,NULL,0,'PO-77',NULL,NULL,NULL,0,740041,NULL,0,NULL,0,NULL,19,0);
INSERT INTO "orders" VALUES(24,68,1,19,NULL,740042,'[[1,50000000]]',0,0,50000000,740056,'open',0,NULL,NULL,0,'ERP-1','[50000000,740056]',NULL,NULL,0,740048,NULL,0,1,0,NULL,27,0);
INSERT INTO "orders" VALUES(25,68,2,19,NULL,740042,'[[1,30000000]]',0,0,30000000,740059,'open',0,NULL,NULL,0,'ERP-2','[30000000,740059]',NULL,NULL,0,740041,NULL,0,1,0,NULL,21,0);
INSERT INTO "orders" VALUES(26,47,2,16,2,740042,'[[1,150000000]]',1,0,150000000,740057,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":0,"demand":300000000,"safety_stock":0,"open_orders":[[1,150000000,740056]],"days":[740057],"needs":[150000000],"due":740057,"rule_quantity":150000000,"damped":false,"sized_quantity":150000000,"loads":[150000000],"covers":[[31,150000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740041,NULL,0,NULL,0,740056,24,NULL);
INSERT INTO "orders" VALUES(27,38,2,13,5,740045,'[[1,10000000]]',1,0,10000000,740050,'received',10000000,740050,NULL,0,NULL,NULL,'{"on_hand":0,"demand":10000000,"safety_stock":0,"open_orders":[],"days":[740050],"needs":[10000000],"due":740050,"rule_quantity":10000000,"damped":false,"sized_quantity":10000000,"loads":[10000000],"covers":[[25,10000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',740050,10000000,740044,NULL,0,NULL,0,740044,26,NULL);
INSERT INTO "orders" VALUES(28,66,1,24,13,740052,'[[1,1230000000],[null,20000000]]',0,0,1250000000,740056,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":20000000,"demand":1250000000,"safety_stock":0,"open_orders":[],"days":[740056,740065,740079],"needs":[480000000,50000000,700000000],"due":740056,"rule_quantity":1230000000,"damped":false,"sized_quantity":1230000000,"loads":[1250000000],"covers":[[49,480000000],[51,50000000],[50,700000000]],"for_safety_stock":0}',NULL,0,740051,NULL,0,NULL,0,NULL,NULL,NULL);
CREATE TABLE plans (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	lots TEXT, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	instability DOUBLE NOT NULL, 
	project_id INTEGER, 
	cause TEXT, 
	CONSTRAINT pk_plans PRIMARY KEY (id), 
	CONSTRAINT fk_plans_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_plans_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_plans_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_plans_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "plans" VALUES(1,3,1,740041,1,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(2,6,1,740041,2,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(3,9,1,740041,3,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(4,12,1,740041,4,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(5,15,1,740041,5,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(6,18,1,740041,6,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(7,21,1,740041,7,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(8,24,1,740041,8,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(9,27,1,740041,9,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(10,30,1,740041,10,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(11,33,1,740041,11,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(12,36,1,740041,12,'[[740072,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(13,39,1,740041,13,'[[740072,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(14,42,1,740041,14,'[[740072,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(15,45,1,740041,15,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(16,48,1,740041,16,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(17,51,1,740041,17,'[[740072,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(18,54,1,740041,18,'[[740072,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(19,56,1,740041,19,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(20,58,1,740041,20,'[[740084,25000000,740069]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(21,66,1,740041,24,'[[740052,1200000000,740050]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(22,35,5,740045,12,'[[740050,25000000,740045,false,true]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(23,35,6,740046,12,'[[740051,25000000,740048,false,true]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(24,35,9,740049,12,'[[740052,25000000,740049,false,true]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(25,66,10,740049,24,'[[740056,1250000000,740052]]',2,2450000000,1.0,1,'PD-000043 changed to 700 due 2027-04-08 for Skolan; PD-000042 changed to 500 due 2027-03-16 for Skolan; PD-000046 entered: 50 due 2027-03-25 for Skolan');
INSERT INTO "plans" VALUES(26,35,11,740050,12,'[[740055,25000000,740050,false,true]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(27,35,12,740051,12,'[[740056,25000000,740051,false,true]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(28,35,13,740052,12,NULL,0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(29,66,13,740052,24,NULL,0,0,0.0,NULL,NULL);
CREATE TABLE postings (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	project_id INTEGER, 
	terms_id INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	ordering_cost BIGINT NOT NULL, 
	purchased BIGINT NOT NULL, 
	held BIGINT NOT NULL, 
	owed BIGINT NOT NULL, 
	issued BIGINT NOT NULL, 
	lines_due INTEGER NOT NULL, 
	lines_late INTEGER NOT NULL, deliveries BIGINT DEFAULT '0' NOT NULL, delivery_cost BIGINT DEFAULT '0' NOT NULL, discount BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_postings PRIMARY KEY (id), 
	CONSTRAINT fk_postings_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_postings_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_postings_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "postings" VALUES(1,2,740041,1,1,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(2,5,740041,1,2,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(3,8,740041,1,3,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(4,11,740041,1,4,0,82568807,0,0,0,0,0,0,1,82568807,0);
INSERT INTO "postings" VALUES(5,60,740041,1,21,0,7431193,0,0,0,0,0,0,0,7431193,0);
INSERT INTO "postings" VALUES(6,14,740041,1,5,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(7,17,740041,1,6,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(8,20,740041,1,7,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(9,23,740041,1,8,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(10,26,740041,1,9,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(11,29,740041,1,10,0,82568807,0,0,0,0,0,0,1,82568807,0);
INSERT INTO "postings" VALUES(12,62,740041,1,22,0,7431193,0,0,0,0,0,0,0,7431193,0);
INSERT INTO "postings" VALUES(13,32,740041,1,11,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(14,35,740041,1,12,0,82568807,0,0,0,0,0,0,1,82568807,0);
INSERT INTO "postings" VALUES(15,64,740041,1,23,0,7431193,0,0,0,0,0,0,0,7431193,0);
INSERT INTO "postings" VALUES(16,38,740041,1,13,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(17,41,740041,1,14,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(18,44,740041,1,15,0,0,0,0,0,0,0,0,1,0,0);
INSERT INTO "postings" VALUES(19,47,740041,1,16,0,0,0,0,0,0,0,0,1,0,0);
INSERT INTO "postings" VALUES(20,50,740041,1,17,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(21,53,740041,1,18,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(22,2,740041,1,1,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(23,5,740041,1,2,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(24,8,740041,1,3,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(25,11,740041,1,4,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(26,60,740041,1,21,1,5000000,15000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(27,14,740041,1,5,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(28,17,740041,1,6,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(29,20,740041,1,7,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(30,23,740041,1,8,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(31,26,740041,1,9,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(32,29,740041,1,10,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(33,62,740041,1,22,1,5000000,15000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(34,32,740041,1,11,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(35,35,740041,1,12,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(36,64,740041,1,23,1,5000000,15000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(37,38,740041,1,13,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(38,41,740041,1,14,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(39,44,740041,1,15,1,10000000,300000000,0,0,0,0,0,0,0,450000000);
INSERT INTO "postings" VALUES(40,47,740041,1,16,1,10000000,300000000,0,0,0,0,0,0,0,450000000);
INSERT INTO "postings" VALUES(41,50,740041,1,17,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(42,53,740041,1,18,1,10000000,40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(43,65,740041,NULL,24,1,30000000,100000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(44,67,740042,NULL,20,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(45,67,740042,NULL,20,1,10000000,60000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(46,68,740042,1,19,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(47,68,740042,1,19,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(48,68,740042,1,19,2,20000000,80000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(49,11,740042,1,4,0,1902183,0,0,0,0,0,0,0,1902183,0);
INSERT INTO "postings" VALUES(50,60,740042,1,21,0,-1902183,0,0,0,0,0,0,0,-1902183,0);
INSERT INTO "postings" VALUES(51,11,740042,1,4,0,0,15000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(52,14,740042,1,5,0,0,5000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(53,26,740042,1,9,0,0,8000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(54,17,740042,1,6,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(55,17,740042,1,6,0,0,-40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(56,20,740042,1,7,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(57,20,740042,1,7,0,0,-40000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(58,29,740042,1,10,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(59,29,740042,1,10,0,-82568807,0,0,0,0,0,0,-1,-82568807,0);
INSERT INTO "postings" VALUES(60,62,740042,1,22,0,82568807,0,0,0,0,0,0,1,82568807,0);
INSERT INTO "postings" VALUES(61,32,740042,1,11,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(62,32,740042,1,11,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(63,47,740042,1,16,0,90000000,0,0,0,0,0,0,0,90000000,0);
INSERT INTO "postings" VALUES(64,47,740042,1,16,0,0,-150000000,0,0,0,0,0,0,0,-450000000);
INSERT INTO "postings" VALUES(65,47,740042,1,16,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(66,47,740042,1,16,1,10000000,150000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(67,65,740043,NULL,24,0,0,0,100000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(68,38,740044,1,13,0,0,-10000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(69,35,740045,1,12,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(70,35,740044,1,12,0,0,0,0,25000000,15000000,1,1,0,0,0);
INSERT INTO "postings" VALUES(71,41,740044,1,14,0,0,0,0,0,40000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(72,41,740045,1,14,0,0,-8000000,0,0,-8000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(73,38,740045,1,13,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(74,64,740044,1,23,0,0,0,0,0,15000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(75,38,740044,1,13,0,0,0,0,10000000,30000000,1,1,0,0,0);
INSERT INTO "postings" VALUES(76,38,740045,1,13,1,10000000,10000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(77,50,740044,1,17,0,0,0,0,0,40000000,1,0,0,0,0);
INSERT INTO "postings" VALUES(78,53,740044,1,18,0,0,0,0,30000000,10000000,1,1,0,0,0);
INSERT INTO "postings" VALUES(79,65,740045,NULL,24,0,0,0,20000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(80,66,740045,1,24,0,0,0,20000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(81,68,740049,1,19,0,90000000,0,0,0,0,0,0,1,90000000,0);
INSERT INTO "postings" VALUES(82,68,740049,1,19,0,-90000000,0,0,0,0,0,0,-1,-90000000,0);
INSERT INTO "postings" VALUES(83,38,740050,1,13,0,0,0,0,-10000000,10000000,0,0,0,0,0);
INSERT INTO "postings" VALUES(84,66,740052,1,24,1,29520000,1230000000,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(85,66,740052,NULL,24,0,480000,20000000,0,0,0,0,0,0,0,0);
CREATE TABLE projects (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	location_id INTEGER NOT NULL, 
	ends INTEGER, schedule_ends INTEGER, 
	CONSTRAINT pk_projects PRIMARY KEY (id), 
	CONSTRAINT fk_projects_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_projects_key UNIQUE ("key")
);
INSERT INTO "projects" VALUES(1,'Skolan','skolan',2,NULL,740087);
INSERT INTO "projects" VALUES(2,'Bron','bron',3,740162,NULL);
CREATE TABLE runs (
	id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	started_by TEXT NOT NULL, 
	started_at TEXT NOT NULL, 
	finished_at TEXT, 
	planned INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	settled_through INTEGER, 
	ordering_cents TEXT, 
	holding_cents TEXT, 
	failures TEXT, 
	CONSTRAINT pk_runs PRIMARY KEY (id)
);
INSERT INTO "runs" VALUES(1,740041,'ok','hand','2026-12-24T11:01:08+00:00','2026-12-24T11:01:08+00:00',66,22,0,0,740040,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740042,'ok','hand','2026-12-24T11:01:18+00:00','2026-12-24T11:01:18+00:00',10,1,0,0,740041,'166500','0',NULL);
INSERT INTO "runs" VALUES(3,740043,'ok','hand','2026-12-24T11:01:18+00:00','2026-12-24T11:01:18+00:00',0,0,0,0,740042,'40000','0',NULL);
INSERT INTO "runs" VALUES(4,740044,'ok','hand','2026-12-24T11:01:18+00:00','2026-12-24T11:01:18+00:00',1,0,0,0,740043,'0','1',NULL);
INSERT INTO "runs" VALUES(5,740045,'ok','hand','2026-12-24T11:01:20+00:00','2026-12-24T11:01:20+00:00',8,1,0,0,740044,'0','0',NULL);
INSERT INTO "runs" VALUES(6,740046,'ok','hand','2026-12-24T11:01:20+00:00','2026-12-24T11:01:20+00:00',5,0,0,0,740045,'19000','1',NULL);
INSERT INTO "runs" VALUES(7,740047,'ok','hand','2026-12-24T11:01:20+00:00','2026-12-24T11:01:20+00:00',3,0,0,0,740046,'0','1',NULL);
INSERT INTO "runs" VALUES(8,740048,'ok','hand','2026-12-24T11:01:20+00:00','2026-12-24T11:01:20+00:00',3,0,0,0,740047,'0','1',NULL);
INSERT INTO "runs" VALUES(9,740049,'ok','hand','2026-12-24T11:01:20+00:00','2026-12-24T11:01:20+00:00',3,0,0,0,740048,'0','1',NULL);
INSERT INTO "runs" VALUES(10,740049,'ok','hand','2026-12-24T11:01:26+00:00','2026-12-24T11:01:27+00:00',2,0,2,2450000000,740048,'0','0',NULL);
INSERT INTO "runs" VALUES(11,740050,'ok','hand','2026-12-24T11:01:27+00:00','2026-12-24T11:01:27+00:00',3,0,0,0,740049,'0','1',NULL);
INSERT INTO "runs" VALUES(12,740051,'ok','hand','2026-12-24T11:01:27+00:00','2026-12-24T11:01:27+00:00',3,0,0,0,740050,'0','1',NULL);
INSERT INTO "runs" VALUES(13,740052,'ok','hand','2026-12-24T11:01:27+00:00','2026-12-24T11:01:27+00:00',3,1,0,0,740051,'0','1',NULL);
CREATE TABLE schedules (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	status_date INTEGER, 
	saved TEXT, 
	day INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	CONSTRAINT pk_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_schedules_project_id FOREIGN KEY(project_id) REFERENCES projects (id)
);
INSERT INTO "schedules" VALUES(1,1,'b3a9e77d5c4300475ee482d9a8696f96',NULL,NULL,740041,'tester','2026-12-24T11:01:01+00:00');
INSERT INTO "schedules" VALUES(2,1,'a6047bf44d52ffc4c31a3b7ff9092323',NULL,NULL,740049,'tester','2026-12-24T11:01:20+00:00');
CREATE TABLE settings (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_settings PRIMARY KEY (id), 
	CONSTRAINT uq_settings_key UNIQUE ("key")
);
INSERT INTO "settings" VALUES(2,'workdays','mon-fri');
INSERT INTO "settings" VALUES(3,'holidays','');
INSERT INTO "settings" VALUES(4,'closed_days','');
INSERT INTO "settings" VALUES(5,'run_at','02:00');
INSERT INTO "settings" VALUES(6,'receipts','assumed');
INSERT INTO "settings" VALUES(7,'horizon_days','');
INSERT INTO "settings" VALUES(8,'expedite_days','10');
INSERT INTO "settings" VALUES(9,'postpone_days','7');
INSERT INTO "settings" VALUES(10,'reduce_share','0.05');
INSERT INTO "settings" VALUES(11,'rule','rsm-guarded');
INSERT INTO "settings" VALUES(12,'holding_rate','0.2');
INSERT INTO "settings" VALUES(13,'days_per_year','365');
INSERT INTO "settings" VALUES(14,'period_days','7');
INSERT INTO "settings" VALUES(15,'max_cover_days','');
INSERT INTO "settings" VALUES(16,'merge_last_lot','no');
INSERT INTO "settings" VALUES(17,'change_cost','0');
INSERT INTO "settings" VALUES(18,'max_ahead_value','');
INSERT INTO "settings" VALUES(21,'currency','');
INSERT INTO "settings" VALUES(22,'date_order','');
INSERT INTO "settings" VALUES(23,'decimal','');
INSERT INTO "settings" VALUES(24,'web_url','http://127.0.0.1:8000');
INSERT INTO "settings" VALUES(25,'report_folder','');
INSERT INTO "settings" VALUES(26,'mail_to','');
INSERT INTO "settings" VALUES(30,'smtp_security','starttls');
INSERT INTO "settings" VALUES(31,'company_name','Bygg AB');
INSERT INTO "settings" VALUES(32,'company_address','Storgatan 1');
INSERT INTO "settings" VALUES(33,'timezone','Europe/Stockholm');
INSERT INTO "settings" VALUES(34,'mail_from','planner@example.com');
INSERT INTO "settings" VALUES(35,'smtp_host','');
INSERT INTO "settings" VALUES(36,'smtp_user','');
INSERT INTO "settings" VALUES(37,'smtp_port','587');
CREATE TABLE sources (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	options TEXT NOT NULL, 
	CONSTRAINT pk_sources PRIMARY KEY (id), 
	CONSTRAINT uq_sources_key_kind UNIQUE ("key", kind)
);
INSERT INTO "sources" VALUES(1,'erp','erp','orders','{"new_items": false, "skip_bad": null}');
CREATE TABLE "stock_facts" (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	quantity BIGINT NOT NULL, 
	at TEXT, 
	carried BIGINT, 
	source_id INTEGER, 
	CONSTRAINT pk_stock_facts PRIMARY KEY (id), 
	CONSTRAINT fk_stock_facts_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_stock_facts_source_id FOREIGN KEY(source_id) REFERENCES sources (id)
);
INSERT INTO "stock_facts" VALUES(1,41,'supplier return',740045,-8000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(2,65,'count',740045,140000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(3,65,'transfer',740045,-20000000,NULL,NULL,NULL);
INSERT INTO "stock_facts" VALUES(4,66,'transfer',740045,20000000,NULL,NULL,NULL);
CREATE TABLE "stock_points" (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	created_after_run BIGINT NOT NULL, 
	on_hand BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	orders_placed INTEGER NOT NULL, 
	levels TEXT, 
	accrual_terms_id BIGINT NOT NULL, 
	counted_through INTEGER NOT NULL, 
	"plan" TEXT, 
	last_need INTEGER NOT NULL, 
	wake_on INTEGER NOT NULL, 
	planned_in_run BIGINT NOT NULL, 
	wasted BIGINT DEFAULT '0' NOT NULL, planned_for BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_stock_points PRIMARY KEY (id), 
	CONSTRAINT uq_stock_points_item_id_location_id UNIQUE (item_id, location_id), 
	CONSTRAINT ck_stock_points_stock_not_negative CHECK (on_hand >= 0), 
	CONSTRAINT fk_stock_points_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_stock_points_location_id FOREIGN KEY(location_id) REFERENCES locations (id)
);
INSERT INTO "stock_points" VALUES(1,1,1,0,0,740040,0,NULL,1,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(2,1,2,0,0,740040,1,NULL,1,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(3,1,3,0,0,740040,0,NULL,1,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-6484003034143954166);
INSERT INTO "stock_points" VALUES(4,2,1,0,0,740040,0,NULL,2,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(5,2,2,0,0,740040,1,NULL,2,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(6,2,3,0,0,740040,0,NULL,2,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-2848441863312825345);
INSERT INTO "stock_points" VALUES(7,3,1,0,0,740040,0,NULL,3,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(8,3,2,0,0,740040,1,NULL,3,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(9,3,3,0,0,740040,0,NULL,3,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-6324167065484692389);
INSERT INTO "stock_points" VALUES(10,4,1,0,0,740040,0,NULL,4,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(11,4,2,0,0,740041,1,NULL,4,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(12,4,3,0,0,740040,0,NULL,4,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-1416823690371059607);
INSERT INTO "stock_points" VALUES(13,5,1,0,0,740040,0,NULL,5,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(14,5,2,0,0,740041,1,NULL,5,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(15,5,3,0,0,740040,0,NULL,5,693596,'[[740084,25000000,740069]]',740084,740069,1,0,3411886033225905519);
INSERT INTO "stock_points" VALUES(16,6,1,0,0,740040,0,NULL,6,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(17,6,2,0,0,740041,1,NULL,6,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(18,6,3,0,0,740040,0,NULL,6,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-1379293259772995648);
INSERT INTO "stock_points" VALUES(19,7,1,0,0,740040,0,NULL,7,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(20,7,2,0,0,740041,1,NULL,7,693596,NULL,693596,3651695,2,0,0);
INSERT INTO "stock_points" VALUES(21,7,3,0,0,740040,0,NULL,7,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-3474307286749689529);
INSERT INTO "stock_points" VALUES(22,8,1,0,0,740040,0,NULL,8,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(23,8,2,0,0,740040,1,NULL,8,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(24,8,3,0,0,740040,0,NULL,8,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-1219457291113733871);
INSERT INTO "stock_points" VALUES(25,9,1,0,0,740040,0,NULL,9,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(26,9,2,0,0,740041,1,NULL,9,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(27,9,3,0,0,740040,0,NULL,9,693596,'[[740084,25000000,740069]]',740084,740069,1,0,3687886083999898911);
INSERT INTO "stock_points" VALUES(28,10,1,0,0,740040,0,NULL,10,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(29,10,2,0,0,740041,1,NULL,10,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(30,10,3,0,0,740040,0,NULL,10,693596,'[[740084,25000000,740069]]',740084,740069,1,0,8516595807596864037);
INSERT INTO "stock_points" VALUES(31,11,1,0,0,740040,0,NULL,11,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(32,11,2,0,0,740041,1,NULL,11,693596,NULL,740056,740056,2,0,0);
INSERT INTO "stock_points" VALUES(33,11,3,0,0,740040,0,NULL,11,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-624447508014686669);
INSERT INTO "stock_points" VALUES(34,12,1,0,0,740040,0,NULL,12,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(35,12,2,0,0,740051,1,'[[],[[1,25000000]]]',12,693596,NULL,740044,740053,13,0,0);
INSERT INTO "stock_points" VALUES(36,12,3,0,0,740040,0,NULL,12,693596,'[[740072,25000000,740069]]',740072,740069,1,0,3189213399701867194);
INSERT INTO "stock_points" VALUES(37,13,1,0,0,740040,0,NULL,13,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(38,13,2,0,0,740050,2,NULL,13,693596,NULL,693596,3651695,12,0,0);
INSERT INTO "stock_points" VALUES(39,13,3,0,0,740040,0,NULL,13,693596,'[[740072,25000000,740069]]',740072,740069,1,0,-1601965893297033973);
INSERT INTO "stock_points" VALUES(40,14,1,0,0,740040,0,NULL,14,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(41,14,2,0,0,740044,1,NULL,14,693596,NULL,693596,3651695,5,0,0);
INSERT INTO "stock_points" VALUES(42,14,3,0,0,740040,0,NULL,14,693596,'[[740072,25000000,740069]]',740072,740069,1,0,-1123120192312718386);
INSERT INTO "stock_points" VALUES(43,15,1,0,0,740040,0,NULL,15,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(44,15,2,0,0,740040,1,NULL,15,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(45,15,3,0,0,740040,0,NULL,15,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-4825438491741729061);
INSERT INTO "stock_points" VALUES(46,16,1,0,0,740040,0,NULL,16,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(47,16,2,0,0,740041,2,NULL,16,693596,NULL,740056,740057,2,0,0);
INSERT INTO "stock_points" VALUES(48,16,3,0,0,740040,0,NULL,16,693596,'[[740084,25000000,740069]]',740084,740069,1,0,4480262266356271849);
INSERT INTO "stock_points" VALUES(49,17,1,0,0,740040,0,NULL,17,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(50,17,2,0,0,740044,1,NULL,17,693596,NULL,693596,3651695,5,0,0);
INSERT INTO "stock_points" VALUES(51,17,3,0,0,740040,0,NULL,17,693596,'[[740072,25000000,740069]]',740072,740069,1,0,8293923174072825712);
INSERT INTO "stock_points" VALUES(52,18,1,0,0,740040,0,NULL,18,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(53,18,2,0,0,740051,1,'[[],[[1,30000000]]]',18,693596,NULL,740044,740053,13,0,0);
INSERT INTO "stock_points" VALUES(54,18,3,0,0,740040,0,NULL,18,693596,'[[740072,25000000,740069]]',740072,740069,1,0,8772768875057141299);
INSERT INTO "stock_points" VALUES(55,19,1,0,0,740040,0,NULL,19,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(56,19,3,0,0,740040,0,NULL,19,693596,'[[740084,25000000,740069]]',740084,740069,1,0,-1975578713006726201);
INSERT INTO "stock_points" VALUES(57,20,1,0,0,740040,0,NULL,20,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(58,20,3,0,0,740040,0,NULL,20,693596,'[[740084,25000000,740069]]',740084,740069,1,0,279271282629229457);
INSERT INTO "stock_points" VALUES(59,21,1,0,0,740040,0,NULL,21,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(60,21,2,0,0,740040,1,NULL,21,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(61,22,1,0,0,740040,0,NULL,22,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(62,22,2,0,0,740040,1,NULL,22,693596,NULL,740056,740057,1,0,0);
INSERT INTO "stock_points" VALUES(63,23,1,0,0,740040,0,NULL,23,693596,NULL,693596,3651695,1,0,0);
INSERT INTO "stock_points" VALUES(64,23,2,0,0,740044,1,NULL,23,693596,NULL,693596,3651695,5,0,0);
INSERT INTO "stock_points" VALUES(65,24,1,0,120000000,740045,1,'[[[null,120000000]],[]]',24,740044,NULL,693596,3651695,6,0,0);
INSERT INTO "stock_points" VALUES(66,24,2,0,20000000,740051,1,'[[[1,20000000]],[]]',24,693596,NULL,740079,740057,13,0,0);
INSERT INTO "stock_points" VALUES(67,20,2,1,0,740041,1,NULL,20,693596,NULL,740058,740058,2,0,0);
INSERT INTO "stock_points" VALUES(68,19,2,1,0,740048,2,NULL,19,693596,NULL,740059,740057,10,0,0);
CREATE TABLE suppliers (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	delivery_cost BIGINT NOT NULL, 
	free_above BIGINT, 
	delivery_days TEXT, 
	closed_days TEXT, 
	email TEXT, 
	address TEXT, 
	CONSTRAINT pk_suppliers PRIMARY KEY (id), 
	CONSTRAINT uq_suppliers_key UNIQUE ("key")
);
INSERT INTO "suppliers" VALUES(1,'Unsent','unsent',90000000,2500000000,NULL,NULL,'unsent@example.com',NULL);
INSERT INTO "suppliers" VALUES(2,'Sent','sent',90000000,2500000000,'tue,thu',NULL,'sent@example.com',NULL);
INSERT INTO "suppliers" VALUES(3,'Byhand','byhand',90000000,2500000000,NULL,NULL,'byhand@example.com',NULL);
INSERT INTO "suppliers" VALUES(4,'Revised','revised',90000000,2500000000,NULL,NULL,'revised@example.com',NULL);
INSERT INTO "suppliers" VALUES(5,'Changed','changed',90000000,2500000000,NULL,NULL,'changed@example.com',NULL);
INSERT INTO "suppliers" VALUES(6,'Cancelled','cancelled',90000000,2500000000,NULL,NULL,'cancelled@example.com',NULL);
INSERT INTO "suppliers" VALUES(7,'Untold','untold',90000000,2500000000,NULL,NULL,'untold@example.com',NULL);
INSERT INTO "suppliers" VALUES(8,'Doubt','doubt',90000000,2500000000,NULL,NULL,'doubt@example.com',NULL);
INSERT INTO "suppliers" VALUES(9,'Doubtchanged','doubtchanged',90000000,2500000000,NULL,NULL,'doubtchanged@example.com',NULL);
INSERT INTO "suppliers" VALUES(10,'Moved','moved',90000000,2500000000,NULL,NULL,'moved@example.com',NULL);
INSERT INTO "suppliers" VALUES(11,'Movedunsent','movedunsent',90000000,2500000000,NULL,NULL,'movedunsent@example.com',NULL);
INSERT INTO "suppliers" VALUES(12,'Partmoved','partmoved',90000000,2500000000,NULL,NULL,'partmoved@example.com',NULL);
INSERT INTO "suppliers" VALUES(13,'Short','short',90000000,2500000000,NULL,NULL,'short@example.com',NULL);
INSERT INTO "suppliers" VALUES(14,'Returned','returned',90000000,2500000000,NULL,NULL,'returned@example.com',NULL);
INSERT INTO "suppliers" VALUES(15,'Free','free',90000000,2500000000,NULL,NULL,'free@example.com',NULL);
INSERT INTO "suppliers" VALUES(16,'Unfree','unfree',90000000,2500000000,NULL,NULL,'unfree@example.com',NULL);
INSERT INTO "suppliers" VALUES(17,'Assumed','assumed',90000000,2500000000,NULL,NULL,'assumed@example.com',NULL);
INSERT INTO "suppliers" VALUES(18,'Overdue','overdue',90000000,2500000000,NULL,NULL,'overdue@example.com',NULL);
INSERT INTO "suppliers" VALUES(19,'Imported','imported',90000000,2500000000,NULL,NULL,'imported@example.com',NULL);
INSERT INTO "suppliers" VALUES(20,'Entered','entered',90000000,2500000000,NULL,NULL,'entered@example.com',NULL);
CREATE TABLE tasks (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	start INTEGER NOT NULL, 
	finish INTEGER NOT NULL, 
	has_started BOOLEAN NOT NULL, 
	gone_on INTEGER, 
	CONSTRAINT pk_tasks PRIMARY KEY (id), 
	CONSTRAINT fk_tasks_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT uq_tasks_project_id_key UNIQUE (project_id, "key")
);
INSERT INTO "tasks" VALUES(1,1,'T1','t1','Work T1',740058,740062,0,NULL);
INSERT INTO "tasks" VALUES(2,1,'T2','t2','Work T2',740064,740068,0,740049);
INSERT INTO "tasks" VALUES(3,1,'T3','t3','Work T3',740079,740083,0,NULL);
INSERT INTO "tasks" VALUES(4,1,'T4','t4','Work T4',740083,740087,0,NULL);
CREATE TABLE "terms" (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	valid_from INTEGER NOT NULL, 
	replaced_on INTEGER, 
	supplier TEXT NOT NULL, 
	price BIGINT NOT NULL, 
	order_cost BIGINT NOT NULL, 
	holding_rate BIGINT NOT NULL, 
	holding_cost BIGINT, 
	days_per_year INTEGER NOT NULL, 
	lead_days INTEGER NOT NULL, 
	min_qty BIGINT NOT NULL, 
	multiple BIGINT, 
	max_qty BIGINT, 
	rule TEXT NOT NULL, 
	period_days INTEGER NOT NULL, 
	max_cover_days INTEGER, 
	merge_last_lot BOOLEAN NOT NULL, 
	change_cost BIGINT NOT NULL, 
	max_ahead_value BIGINT, 
	retired BOOLEAN NOT NULL, 
	safety_stock BIGINT NOT NULL, 
	site_safety_stocks TEXT, 
	own TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	perishable BOOLEAN DEFAULT 0 NOT NULL, 
	delivery_cost BIGINT DEFAULT '0' NOT NULL, 
	supplier_id INTEGER, 
	free_above BIGINT, 
	supplier_days TEXT, 
	price_breaks TEXT, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_terms_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "terms" VALUES(1,1,693596,NULL,'Unsent',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,1,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(2,2,693596,NULL,'Sent',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,2,2500000000,'tue,thu|','[[200000000,11000000]]');
INSERT INTO "terms" VALUES(3,3,693596,NULL,'Byhand',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,3,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(4,4,693596,NULL,'Revised',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,4,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(5,5,693596,NULL,'Changed',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,5,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(6,6,693596,NULL,'Cancelled',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,6,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(7,7,693596,NULL,'Untold',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,7,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(8,8,693596,NULL,'Doubt',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,8,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(9,9,693596,NULL,'Doubtchanged',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,9,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(10,10,693596,NULL,'Moved',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,10,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(11,11,693596,NULL,'Movedunsent',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,11,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(12,12,693596,NULL,'Partmoved',12500000,10000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,12,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(13,13,693596,NULL,'Short',12500000,10000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,13,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(14,14,693596,NULL,'Returned',12500000,10000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,14,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(15,15,693596,NULL,'Free',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,15,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(16,16,693596,NULL,'Unfree',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,16,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(17,17,693596,NULL,'Assumed',12500000,10000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,17,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(18,18,693596,NULL,'Overdue',12500000,10000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,18,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(19,19,693596,NULL,'Imported',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,19,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(20,20,693596,NULL,'Entered',12500000,10000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,20,2500000000,NULL,'[[200000000,11000000]]');
INSERT INTO "terms" VALUES(21,21,693596,NULL,'Revised',3000000,5000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,4,2500000000,NULL,NULL);
INSERT INTO "terms" VALUES(22,22,693596,NULL,'Moved',3000000,5000000,200000000,NULL,365,11,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,10,2500000000,NULL,NULL);
INSERT INTO "terms" VALUES(23,23,693596,NULL,'Partmoved',3000000,5000000,200000000,NULL,365,3,0,NULL,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,90000000,12,2500000000,NULL,NULL);
INSERT INTO "terms" VALUES(24,24,693596,NULL,'',125000,30000000,200000000,NULL,365,2,0,50000000,NULL,'rsm-guarded',7,NULL,0,0,NULL,0,100000000,NULL,'','tester',0,0,NULL,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	data BLOB NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT fk_uploads_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	role TEXT NOT NULL, 
	projects TEXT NOT NULL, 
	disabled BOOLEAN NOT NULL, 
	password TEXT, 
	last_project_id BIGINT, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_key UNIQUE ("key")
);
INSERT INTO "users" VALUES(1,'inkop','inkop','buyer','[]',0,'$argon2id$v=19$m=65536,t=3,p=4$AGW+S6ZojYSrCzZW7igMNg$HHgQclXKK/Byn3uQyjBC8sVqtapeW+RhMhgDZZ2W3Uw',NULL);
INSERT INTO "users" VALUES(2,'platschef','platschef','site','[1]',0,NULL,1);
INSERT INTO "users" VALUES(3,'ekonom','ekonom','controller','[]',0,NULL,NULL);
INSERT INTO "users" VALUES(4,'chef','chef','admin','[]',0,NULL,NULL);
INSERT INTO "users" VALUES(5,'slutat','slutat','buyer','[]',1,NULL,NULL);
CREATE INDEX ix_runs_day ON runs (day);
CREATE INDEX ix_plans_stock_point_id_day ON plans (stock_point_id, day);
CREATE INDEX ix_postings_day ON postings (day);
CREATE INDEX ix_events_stock_point_id ON events (stock_point_id);
CREATE INDEX ix_stock_facts_stock_point_id ON stock_facts (stock_point_id);
CREATE INDEX ix_deliveries_due ON deliveries (due);
CREATE INDEX ix_terms_item_id ON terms (item_id);
CREATE INDEX ix_orders_stock_point_id_status ON orders (stock_point_id, status);
CREATE INDEX ix_orders_ordered_on ON orders (ordered_on);
CREATE INDEX ix_orders_delivery_id ON orders (delivery_id);
CREATE INDEX ix_attempts_digest ON attempts (digest);
CREATE INDEX ix_answers_at ON answers (at);
CREATE INDEX ix_changes_subject ON changes (subject);
CREATE INDEX ix_orders_due ON orders (due);
CREATE INDEX ix_demands_for_planning ON demands (stock_point_id, active, due, id, quantity, project_id, active_from, withdrawn_on, issued, issued_on, on_time);
CREATE INDEX ix_demands_their_ref ON demands (their_ref) WHERE their_ref IS NOT NULL;
CREATE INDEX ix_demands_project_id_due ON demands (project_id, due);
CREATE INDEX ix_demands_task_id ON demands (task_id) WHERE task_id IS NOT NULL;
COMMIT;
