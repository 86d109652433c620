format: 1
name: record-only
description: Records and stages the night, and never stimulates. For habituation nights.
