"""What accounting and ERP systems call our fields. These count only where no commoner header is there.

By field, or by "kind.field". Groups parted by a semicolon rank in that order; two from one group are rivals.
"""

import re

FURTHER_HEADERS = {
    "item": "Item ref, Product no, Product number, Product reference, Internal reference, Inventory ID, Material ID,"
    " Part ID, Article ID, SKU ID, SKU code, "
    "Inventory item code, Part code, Stock no, StockCode, Catalogue no, Artikel, Artikelnummer, Artikelnr, Art nr, "
    "Materialnummer, Varenummer, Varenr, Artikelcode, Code article, Codigo, Codice articolo, Indeks, MATNR; "
    "Particulars, Product/Service, Stock item, Resource",
    "name": "Material description, Material name, Product description, Part description, Short text, Item text, "
    "Bezeichnung, Beschreibung, Benämning, Omschrijving, Désignation, Descripción, Descrizione, Nazwa",
    "quantity": "Menge, Antal, Antall, Anzahl, Kvantitet, Aantal, Quantité, Qté, Cantidad, Quantità, Quantidade, "
    "Ilość, Määrä, Qnty, Item qty, Item quantity, Line qty, Line quantity, Line item qty, Line item quantity",
    "demands.quantity": "Qty issued, Issued qty, Issued quantity, Quantity issued, Quantity used, Consumption, "
    "Usage, Requested quantity, Quantity requested, Order qty, Order quantity, Qty ordered, Quantity ordered, "
    "Ordered, Ordered qty, Ordered quantity, Purchase quantity, Quantity purchased; Received qty, Qty received, "
    "Quantity received, Received quantity, Invoiced quantity, Qty invoiced, Qty in unit of entry",
    "stock.quantity": "Closing balance quantity, Closing quantity, Closing qty, Closing stock, Closing balance, "
    "Counted quantity, Counted qty, On hand quantity, Quantity in stock, Qty in stock, Stock on hand, Stock qty, "
    "Physical inventory, Inventory, Unrestricted, Bestand, Lagersaldo, Saldo, Voorraad",
    "orders.quantity": "Ordered, Ordered qty, Ordered quantity, PO quantity, Bestellmenge",
    "due": "Expected receipt date, Planned receipt date, Requested delivery date, Scheduled date, Scheduled delivery"
    " date, Expected delivery date, Expected arrival, Expected arrival date, Lieferdatum, Liefertermin, "
    "Leveransdatum, Leveringsdato, Leverdatum, Date de livraison, Fecha de entrega; Datum, Dato, Fecha, Data",
    "demands.due": "Required on site, Date on site, Bedarfstermin; Receipt date, Received date, Date received, Issue"
    " date, Posting date, Transaction date, Buchungsdatum; Invoice date, Bill date, Document date, Purchase date, "
    "Fakturadatum, Rechnungsdatum; Order date, PO date, Purchase order date, Date ordered, Bestelldatum, Orderdatum",
    "unit": "Unit of measure code, Base unit of measure, Unit of measurement, Units of measure, UoM code, Order "
    "unit, Stock unit, Stocking UoM, Inventory unit, Purchase unit, Unit of entry, Unit code, UM, BUn, OUn, EUn, "
    "MEINS, Einheit, Mengeneinheit, ME, Enhet, Enhed, Eenheid, Unité, Unidad",
    "location": "Location code, Location name, Location ID, Warehouse code, Warehouse name, Warehouse ID, Whse, Site"
    " code, Site name, Stock location, Inventory location, Plant, Werk, Lager, Lagerställe, Magazijn, Godown; Storage"
    " location, SLoc, Lagerort",
    "bin": "Bin code, Bin no, Bin number, Bin location, Storage bin, Shelf, Rack, Lagerplatz, Lagerplats",
    "batch": "Batch no, Batch number, Lot, Lot no, Lot number, Serial no, Serial number, Lot/Serial number, Charge",
    "project": "Project no, Project number, Project ID, Job code, Job name, Projekt, Prosjekt, Projet, Proyecto",
    "supplier": "Lieferant, Leverantör, Leverandør, Leverancier, Fournisseur, Proveedor, Buy-from vendor name; "
    "Vendor no, Supplier no, Supplier code, Vendor ID",
    "price": "Net price, Direct unit cost, Cost price, Unit rate, Unit amount, Item price, Einzelpreis, Preis, Pris,"
    " À-pris, Prijs, Prix unitaire, Precio, Prezzo; Rate, Standard cost, Standard price, Last direct cost",
    "items.price": "Cost",
    "min_qty": "Size minimum, Minimum size, Minimum order, Minimum order quantity, Minimum lot size, Mindestmenge",
    "multiple": "Size multiple, Multiple size, Rounding value, Order increment, Rundungswert",
    "retired": "Blocked, Inactive, Discontinued, Obsolete, Archived, Gesperrt, Spärrad",
    "per": "Price unit, Price per, Preiseinheit",
    "value": "Line total, Line amount, Line value, Net value, Net amount, Net order value, Extended price, Extended "
    "cost, Total cost, Total price, Item total, Line item value, Item total cost, Betrag, Belopp; Amount, Total",
    "lead_days": "Lead time calculation, Delivery time, Planned delivery time, Delivery lead time, Supplier lead "
    "time, Lieferzeit, Leveranstid, Ledtid",
    "outstanding": "Qty outstanding, Quantity outstanding, Qty remaining, Quantity remaining, Still to be delivered,"
    " Still to be delivered qty, Balance qty, Backorder qty, Deliver remainder, Offene Menge, Restantal",
    "received": "Quantity received, Quantity delivered, Qty delivered, Delivered quantity",
    "status": "Line status, Order status, PO status, Purchase order status",
    "orders.ref": "Purchasing document, Purchase order no, Purchase order number, Document no",
    "receipts.due": "Promised date, Expected date, ETA, Planned delivery date",
    "receipts.ref": "Purchasing document, Purchase order no, Purchase order number; Order",
    "received_on": "Posting date, Wareneingangsdatum, Buchungsdatum; Received, Delivered, Arrived",
    "task": "Task ID, Task no, Task number, Activity no, Activity number",
    "demands.task": "Activity",
    "schedule.task": "Code; ID; Activity, WBS",
    "schedule.name": "Description, Task description, Activity description; Activity",
    "start": "Early start, Scheduled start, Begin, Starts, Startdatum, Anfang, Début; Planned start, "
    "Planned start date",
    "finish": "Early finish, Scheduled finish, Ends, Slut, Slutdatum, Ende, Fin; Planned finish, Planned finish date",
}

# Parts of words that make a header likelier for a field. No field is read on their word alone.
_LIKELY_WORDS = {
    "item": "item|part(?!ida|ner|y)|prod|materia|sku|arti[ck]|^(?:no|nr)\\.?$",
    "other than item": "group|categ|class|family",
    "kind": r"typ|tipo|kind|mov|mvt|direction|trans|txn|action|operation|flow|in\W*out|bewegung|bwart|^art$",
    "quantity": "qty|quant|cant|menge|antal|requir|demand|usage|consum",
    "received_on": "receiv|receipt|actual|delivered|arriv|eingang",
    "due": "deliver|due|need|requir|arriv|liefer",
    "value": "amount|total|value|extend|betrag|belopp|importe|montant",
    "price": "pri[cjsx]|preis|pre[cçz]|cost(?!.?cent)|(?<![a-z])rate|rrp|valor",
}


def is_likely(field: str, header: str) -> bool:
    return field in _LIKELY_WORDS and bool(re.search(_LIKELY_WORDS[field], header, re.IGNORECASE))
